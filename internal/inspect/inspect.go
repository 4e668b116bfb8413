// Package inspect answers the small questions about a ground task that many techniques ask.
package inspect

import (
	"fmt"
	"iter"
	"slices"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Effects iterates over an action's effects, the unconditional one first.
func Effects(task *ground.Task, a ground.Action) iter.Seq[ground.Effect] {
	return func(yield func(ground.Effect) bool) {
		more := yield(ground.Effect(a))
		for e, end := task.ConditionalEffects(a); more && e < end; e++ {
			more = yield(e)
		}
	}
}

// IsConditional reports whether an action has conditional effects.
func IsConditional(task *ground.Task, a ground.Action) bool {
	first, end := task.ConditionalEffects(a)
	return first < end
}

// Fires reports whether an effect takes place when its action is applied in a state.
func Fires(task *ground.Task, e ground.Effect, state ground.State) bool {
	return int(e) < task.NumActions() || state.HoldsAll(task.Condition(e))
}

// Needs returns all that an effect needs, in two parts: its own condition and, for a conditional effect, its
// action's precondition.
func Needs(task *ground.Task, e ground.Effect) (condition, precondition []ground.Fact) {
	if int(e) < task.NumActions() {
		return task.Condition(e), nil
	}
	return task.Condition(e), task.Precondition(task.ActionOf(e))
}

// ShareGroup reports whether some mutex group holds both of two facts.
func ShareGroup(task *ground.Task, f, other ground.Fact) bool {
	groups := task.GroupsOf(other)
	return slices.ContainsFunc(task.GroupsOf(f), func(g ground.Group) bool { return slices.Contains(groups, g) })
}

// Originals returns the actions of the original task for those of a subtask.
func Originals(sub *ground.Subtask, actions []ground.Action) []ground.Action {
	originals := slices.Clone(actions)
	for i, a := range actions {
		originals[i] = sub.Original(a)
	}
	return originals
}

// Require returns an error that wraps pddl.ErrUnsupported if a task has features that a technique does not accept.
func Require(technique string, features, accepted feature.Set) error {
	if features.Within(accepted) {
		return nil
	}
	return fmt.Errorf("%w: %s cannot handle %s", pddl.ErrUnsupported, technique, features&^accepted)
}
