package explain

import (
	"cmp"
	"iter"
	"slices"
	"sync"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// goalCheck looks for proofs that the atoms of a goal cannot hold together.
type goalCheck struct {
	task  *model.Task
	form  *normal.Task
	meter *limit.Meter
	goals []model.Tuples // by predicate; may hold repeats

	invariants func() []invariant.Invariant // proves them on first use
}

// Conflict returns goals that form a ring, or that outnumber what they use up, or else nil. It is linear
// in the task, and looks at the invariants only if the goal looks suspect.
func Conflict(meter *limit.Meter, task *model.Task) *Finding {
	return newGoalCheck(meter, task).conflict()
}

// AnyConflict is Conflict, but also finds two goals in one mutex group, which takes the invariants.
func AnyConflict(meter *limit.Meter, task *model.Task) *Finding {
	c := newGoalCheck(meter, task)
	if f := c.conflict(); f != nil {
		return f
	}
	return c.exclusion()
}

// conflictAccepts lists the features under which these proofs are sound: atoms change only by whole steps, one step at a time.
const conflictAccepts = feature.Classical

func newGoalCheck(meter *limit.Meter, task *model.Task) *goalCheck {
	c := &goalCheck{task: task, form: normal.Of(task), meter: meter, goals: make([]model.Tuples, len(task.Predicates))}
	c.invariants = sync.OnceValue(func() []invariant.Invariant { return invariant.Proved(meter, task) })
	if c.form.Features.Within(conflictAccepts) {
		c.collect(&c.form.Goal, unboundSlots(task.GoalSlots), true)
	}
	return c
}

// collect notes the atoms that a goal certainly asks for. It spells out only a "forall" over one variable, and
// none within that, which keeps it linear.
func (c *goalCheck) collect(goal *normal.Formula, binding []model.ObjectID, outermost bool) {
	switch goal.Kind {
	case normal.And:
		for i := range goal.Parts {
			c.collect(&goal.Parts[i], binding, outermost)
		}
	case normal.Holds:
		if goals := &c.goals[goal.Atom.Predicate]; !goal.Negated && !c.task.Predicates[goal.Atom.Predicate].Derived {
			goals.Count++
			for _, term := range goal.Atom.Terms {
				goals.Objects = append(goals.Objects, term.Value(binding))
			}
		}
	case normal.ForAll:
		v := goal.Variables[0]
		for _, binding[v.Slot] = range c.task.Types[v.Type].Members {
			if !outermost || len(goal.Variables) > 1 || c.meter.Spend(8*(1+len(goal.Body().Parts))) != nil {
				return
			}
			c.collect(goal.Body(), binding, false)
		}
	case normal.Or, normal.Exists, normal.Equal:
	}
}

func (c *goalCheck) conflict() *Finding {
	for id, goals := range c.goals {
		if goals.Count == 0 {
			continue
		}
		predicate := model.PredicateID(id)
		if f := c.ring(predicate); f != nil {
			return f
		}
		if f := c.shortage(predicate); f != nil {
			// Of what comes and goes, "in two places at once" is plainer than "too few".
			if c.isDeleted(predicate) {
				return cmp.Or(c.exclusion(), f)
			}
			return f
		}
	}
	return nil
}

func (c *goalCheck) isDeleted(predicate model.PredicateID) bool {
	return slices.ContainsFunc(c.form.Actions, func(a normal.Action) bool {
		return slices.ContainsFunc(a.Effects, func(e normal.Effect) bool { return mentions(e.Delete, predicate) })
	})
}

func mentions(atoms []model.Atom, predicates ...model.PredicateID) bool {
	return slices.ContainsFunc(atoms, func(atom model.Atom) bool { return slices.Contains(predicates, atom.Predicate) })
}

// adders yields each action that adds atoms of some predicates, with those additions.
func (c *goalCheck) adders(predicates ...model.PredicateID) iter.Seq2[*normal.Action, []invariant.Addition] {
	return func(yield func(*normal.Action, []invariant.Addition) bool) {
		isOther := func(a invariant.Addition) bool { return !slices.Contains(predicates, a.Added.Predicate) }
		for i := range c.form.Actions {
			action := &c.form.Actions[i]
			adds := slices.ContainsFunc(action.Effects, func(e normal.Effect) bool { return mentions(e.Add, predicates...) })
			if adds && !yield(action, slices.DeleteFunc(invariant.SchemaOf(action).Additions, isOther)) {
				return
			}
		}
	}
}

func (c *goalCheck) exclusion() *Finding {
	for _, inv := range c.invariants() {
		if two := inv.TwoInAGroup(c.meter, c.task, func(id model.PredicateID) model.Tuples { return c.goals[id] }); two != nil {
			pair := []string{c.name(two[0].Predicate, two[0].Arguments), c.name(two[1].Predicate, two[1].Arguments)}
			summary := "the goals " + pair[0] + " and " + pair[1] + " exclude each other: no reachable state has both"
			return &Finding{Summary: summary, Blame: Blame{Goals: pair}, settled: true, rivals: two}
		}
	}
	return nil
}

func (c *goalCheck) name(predicate model.PredicateID, arguments []model.ObjectID) string {
	return c.task.Call(c.task.Predicates[predicate].Name, arguments)
}

// distinct numbers tuples without their repeats.
func (c *goalCheck) distinct(predicate model.PredicateID, tuples model.Tuples) packed.Table[model.ObjectID] {
	table := packed.NewTable[model.ObjectID](len(c.task.Predicates[predicate].Parameters), len(c.task.Objects))
	for i := range tuples.Count {
		table.Insert(tuples.At(i))
	}
	return table
}
