package validate

import (
	"context"
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// A Replay takes steps one at a time, and answers questions about the state that they lead to. It grounds
// nothing, so it knows every step and atom of the task, whether or not it helps the goal. It is not safe
// for concurrent use.
type Replay struct {
	r       *replay
	steps   int
	changed []bool // by predicate
}

// NewReplay starts in a task's initial state.
func NewReplay(task *pddl.Task) *Replay {
	r := newReplay(limit.From(context.Background()), model.Open(task))
	return &Replay{r: r, changed: make([]bool, len(r.task.Predicates))}
}

// Apply takes a step like "(stack a b)". If it cannot, the state stays as it was and the error is an *Error.
func (p *Replay) Apply(step string) error {
	r, cost, one := p.r, p.r.cost, planOf([]string{step})
	if fault := r.prepare(one.step(1)); fault != nil {
		r.discard(cost)
		fault.Step, fault.Action = p.steps+1, one.name(1)
		return fault
	}
	for _, c := range r.changes {
		p.changed[c.predicate] = true
	}
	r.commit()
	p.steps++
	return nil
}

// discard forgets a step that has been prepared.
func (r *replay) discard(costBefore decimalSum) {
	r.changes, r.cost, r.undefinedCost = r.changes[:0], costBefore, ""
}

// Holds reports whether a literal like "(on a b)" or "(not (clear a))" is true. The error, for one that
// the task does not have, wraps [pddl.ErrInvalid].
func (p *Replay) Holds(literal string) (bool, error) {
	found, err := p.r.task.FindLiteral(model.Tokens(literal), p.r.objects)
	if err != nil {
		return false, fmt.Errorf("%w: %s: %w", pddl.ErrInvalid, literal, err)
	}
	return p.r.holds(new(found.Condition()), nil), nil
}

// AtGoal reports whether the task's goal holds.
func (p *Replay) AtGoal() bool { return p.r.holds(&p.r.task.Goal, unboundSlots(p.r.task.GoalSlots)) }

// Cost returns what the steps so far have cost.
func (p *Replay) Cost() float64 {
	if !p.r.task.HasCosts {
		return float64(p.steps)
	}
	return p.r.cost.value()
}

// Facts returns the true atoms in sorted order, without the derived ones.
func (p *Replay) Facts() []string {
	var facts []string
	for _, predicate := range p.now().Predicates {
		for i := range predicate.Initial.Count {
			facts = append(facts, p.r.task.Call(predicate.Name, predicate.Initial.At(i)))
		}
	}
	slices.Sort(facts)
	return slices.Compact(facts)
}

// Task returns a task that has the current state as its initial state, to plan on from here.
func (p *Replay) Task() *pddl.Task { return new(pddl.Task(model.Seal(p.now()))) }

func (p *Replay) now() *model.Task {
	task := *p.r.task
	task.Predicates = slices.Clone(task.Predicates)
	for id, rel := range p.r.relations {
		if !p.changed[id] {
			continue
		}
		task.Predicates[id].Initial = model.Tuples{}
		for tuple, isTrue := range rel.isTrue {
			if isTrue {
				task.Predicates[id].Initial.Append(rel.tuples.at(tupleID(tuple))...)
			}
		}
	}
	return &task
}

// Applicable returns the steps that can be taken, in sorted order. The error is only ever the cause of the
// context's end.
func (p *Replay) Applicable(ctx context.Context) ([]string, error) {
	r, unlimited := p.r, p.r.meter
	r.meter = limit.From(ctx)
	r.meter.Charge(limit.Quantum) // an ended context stops even the smallest task
	steps := r.applicable()
	if err := r.meter.Err(); err != nil {
		p.r = newReplay(unlimited, p.now()) // what the old one has cached may be half-built
		clear(p.changed)
		return nil, err
	}
	r.meter = unlimited
	return steps, nil
}

func (r *replay) applicable() (steps []string) {
	for i := range r.task.Actions {
		action := &r.task.Actions[i]
		q := &query{variables: action.Parameters, wanted: action.Parameters}
		r.require(q, literal{&action.Precondition, true})
		binding := unboundSlots(action.Slots)
		r.eachSolution(r.link(q), binding, func() {
			steps = append(steps, r.task.Call(action.Name, binding[:len(action.Parameters)]))
		})
	}
	slices.Sort(steps)
	return slices.DeleteFunc(slices.Compact(steps), func(step string) bool {
		defer r.discard(r.cost)
		return r.meter.Err() != nil || r.prepare(bare(step)) != nil // its cost may have no value
	})
}
