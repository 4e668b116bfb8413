// Package lint finds parts of a task that can never matter, without grounding it.
//
// It works out which objects can ever stand at each argument of each predicate, ignoring deletes and
// how arguments combine. That is coarse, so it misses some useless actions, but it never blames a
// useful one.
package lint

import (
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// Findings mean nothing if the meter has stopped.
type Findings struct {
	NeverApplies   []string // by action: the reason, or ""
	GoalNeverHolds string   // the reason, or ""
}

type analysis struct {
	task    *model.Task
	form    *normal.Task
	meter   *limit.Meter
	members model.TypeIndex
	extents []extent // by predicate

	// Actions and then rules, by number, that have to be looked at again.
	pending []int
	queued  bitset.Set
}

// extent covers the atoms of a predicate that can be true.
type extent struct {
	added    bool // by some effect
	possible bool
	values   []bitset.Set // by argument, once possible
	readers  []int
}

// Analyze looks at a task that has a problem.
func Analyze(meter *limit.Meter, task *model.Task) Findings {
	findings := Findings{NeverApplies: make([]string, len(task.Actions))}
	for i := range task.Actions {
		findings.NeverApplies[i] = Contradiction(task, i)
	}

	a := newAnalysis(meter, task)
	for len(a.pending) > 0 && meter.Err() == nil {
		next := a.pending[0]
		a.pending = a.pending[1:]
		a.queued.Remove(next)
		if next >= len(task.Actions) {
			a.fireRule(&a.form.Rules[next-len(task.Actions)])
		} else if findings.NeverApplies[next] == "" {
			a.fireAction(&a.form.Actions[next])
		}
	}

	for i, action := range a.form.Actions {
		if f := a.newFrame(action.Slots); findings.NeverApplies[i] == "" && !f.admit(action.Parameters, &action.Precondition) {
			findings.NeverApplies[i] = f.reason()
		}
	}
	findings.GoalNeverHolds = contradiction(task, &a.form.Goal, nil, task.GoalSlots)
	if f := a.newFrame(task.GoalSlots); !f.admit(nil, &a.form.Goal) {
		findings.GoalNeverHolds = f.reason()
	}
	return findings
}

func newAnalysis(meter *limit.Meter, task *model.Task) *analysis {
	count := len(task.Actions) + len(task.Rules)
	a := &analysis{
		task:    task,
		form:    normal.Of(task),
		meter:   meter,
		extents: make([]extent, len(task.Predicates)),
		members: task.IndexTypes(),
		queued:  bitset.New(count),
	}
	for i, action := range a.form.Actions {
		a.watch(i, &action.Precondition)
		for _, e := range action.Effects {
			a.watch(i, &e.Condition)
			for _, atom := range e.Add {
				a.extents[atom.Predicate].added = true
			}
		}
	}
	for i, rule := range a.form.Rules {
		a.watch(len(task.Actions)+i, &rule.Body)
	}
	for p, predicate := range task.Predicates {
		for i := 0; i < predicate.Initial.Count && meter.Spend(4) == nil; i++ {
			values := a.open(model.PredicateID(p))
			for position, object := range predicate.Initial.At(i) {
				values[position].Add(int(object))
			}
		}
	}
	for i := range count {
		a.enqueue(i)
	}
	return a
}

func (a *analysis) watch(reader int, condition *normal.Formula) {
	condition.Walk(func(f *normal.Formula) {
		if f.Kind == normal.Holds {
			e := &a.extents[f.Atom.Predicate]
			e.readers = append(e.readers, reader)
		}
	})
}

func (a *analysis) enqueue(readers ...int) {
	a.meter.Charge(len(readers))
	for _, reader := range readers {
		if a.queued.Insert(reader) {
			a.pending = append(a.pending, reader)
		}
	}
}

// open marks a predicate as possible, and returns the values of its arguments.
func (a *analysis) open(predicate model.PredicateID) []bitset.Set {
	e := &a.extents[predicate]
	if !e.possible {
		e.possible = true
		for range a.task.Predicates[predicate].Parameters {
			e.values = append(e.values, bitset.New(len(a.task.Objects)))
		}
		a.enqueue(e.readers...)
	}
	return e.values
}

func (a *analysis) fireAction(action *normal.Action) {
	if f := a.newFrame(action.Slots); f.admit(action.Parameters, &action.Precondition) {
		for i := range action.Effects {
			f.fire(&action.Effects[i])
		}
	}
}

func (a *analysis) fireRule(rule *normal.Rule) {
	if f := a.newFrame(rule.Slots); f.admit(rule.Parameters, &rule.Body) {
		f.add(model.Atom{Predicate: rule.Head, Terms: model.Terms(rule.Parameters)})
	}
}
