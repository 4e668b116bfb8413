package explain

import (
	"cmp"
	"slices"
	"sync"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// goalCheck looks for proofs that the atoms of a goal cannot hold together.
type goalCheck struct {
	task  *model.Task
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

func newGoalCheck(meter *limit.Meter, task *model.Task) *goalCheck {
	c := &goalCheck{task: task, meter: meter, goals: make([]model.Tuples, len(task.Predicates))}
	c.invariants = sync.OnceValue(func() []invariant.Invariant { return invariant.Proved(meter, task) })
	c.collect(&task.Goal, unboundSlots(task.GoalSlots), true)
	return c
}

// collect notes the atoms that a goal certainly asks for. It spells out only a "forall" over one variable, and
// none within that, which keeps it linear.
func (c *goalCheck) collect(goal *model.Condition, binding []model.ObjectID, outermost bool) {
	switch {
	case goal.Connective == model.And:
		for i := range goal.Parts {
			c.collect(&goal.Parts[i], binding, outermost)
		}
	case goal.Connective == model.Holds && !c.task.Predicates[goal.Atom.Predicate].Derived:
		goals := &c.goals[goal.Atom.Predicate]
		goals.Count, goals.Objects = goals.Count+1, appendValues(goals.Objects, goal.Atom.Terms, binding)
	case goal.Connective == model.ForAll && len(goal.Variables) == 1 && outermost:
		v := goal.Variables[0]
		for _, binding[v.Slot] = range c.task.Types[v.Type].Members {
			if c.meter.Spend(8*(1+len(goal.Parts[0].Parts))) != nil {
				return
			}
			c.collect(&goal.Parts[0], binding, false)
		}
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
	return slices.ContainsFunc(c.task.Actions, func(a model.Action) bool { return deletes(&a.Effect, predicate) })
}

func deletes(effect *model.Effect, predicate model.PredicateID) bool {
	return slices.ContainsFunc(effect.Delete, func(atom model.Atom) bool { return atom.Predicate == predicate }) ||
		slices.ContainsFunc(effect.Nested, func(nested model.Effect) bool { return deletes(&nested, predicate) })
}

func (c *goalCheck) exclusion() *Finding {
	for _, inv := range c.invariants() {
		if two := inv.TwoInAGroup(c.meter, c.task, func(id model.PredicateID) model.Tuples { return c.goals[id] }); two != nil {
			pair := []string{c.name(two[0].Predicate, two[0].Arguments), c.name(two[1].Predicate, two[1].Arguments)}
			summary := "the goals " + pair[0] + " and " + pair[1] + " exclude each other: no reachable state has both"
			return &Finding{Summary: summary, Blame: Blame{Goals: pair}, settled: true}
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
