package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/analysis/plangraph"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// invertibilityAccepts is where to restore the facts is to restore the state.
const invertibilityAccepts = feature.Classical

// invertibilityGraphBudget is the work, under a second, that the invertibility test may put into a
// planning graph. Without the graph the test passes fewer tasks, and stays sound.
const invertibilityGraphBudget = 200_000_000

// Invertibility is the outcome of the invertibility test.
type Invertibility struct {
	// Invertible says that every action can be undone. If the task has a plan at all, it then has
	// no deadlocks (Theorem 6), and no agenda can lead astray. A task that fails the test may
	// have none either.
	Invertible bool
	// Reason names the first action that fails the test, and says why.
	Reason string
}

// CheckInvertibility is the test of Theorem 7: each action that can apply deletes only what it
// needs, adds only what is false, and has an inverse action (Definition 16).
//
// To speak of a task as it was written, pass that of [ground.Whole]. [ground.Ground] drops an action
// that only does harm.
func CheckInvertibility(ctx context.Context, task *ground.Task) (Invertibility, error) {
	if features := task.Features(); !features.Within(invertibilityAccepts) {
		return Invertibility{Reason: fmt.Sprintf("the test does not cover %s", features&^invertibilityAccepts)}, nil
	}
	c := &invertibilityCheck{task: task, meter: limit.From(ctx)}
	triedGraph := false
	for a := range ground.Action(task.NumActions()) {
		fault := c.fault(a)
		if fault != "" && !triedGraph {
			// The mutex groups alone are not enough to pass the task.
			var err error
			c.pairs, err = plangraph.LevelOff(limit.From(ctx).Limited(invertibilityGraphBudget), task)
			if err != nil && !errors.Is(err, limit.ErrBudget) && !errors.Is(err, ErrTooLarge) {
				return Invertibility{}, err
			}
			triedGraph, fault = true, c.fault(a)
		}
		if err := c.meter.Spend(60); err != nil {
			return Invertibility{}, err
		}
		if fault != "" {
			return Invertibility{Reason: task.ActionName(a) + " " + fault}, nil
		}
	}
	return Invertibility{Invertible: true}, nil
}

type invertibilityCheck struct {
	task  *ground.Task
	meter *limit.Meter
	pairs *plangraph.Pairs // nil without a planning graph
}

// fault says why an action fails the test, or returns "".
func (c *invertibilityCheck) fault(a ground.Action) string {
	task, precondition := c.task, c.task.Precondition(a)
	if c.pairs != nil && !c.pairs.HasAll(precondition) {
		return ""
	}
	if inspect.IsConditional(task, a) {
		return "has conditional effects, which the test does not cover"
	}
	for _, f := range c.atoms(task.Delete(ground.Effect(a))) {
		if !contains(precondition, f) {
			return fmt.Sprintf("deletes %s without needing it", task.FactName(f))
		}
	}
	if !c.hasInverse(a) {
		return "has no inverse action"
	}
	for _, f := range c.atoms(task.Add(ground.Effect(a))) {
		if !slices.ContainsFunc(precondition, func(need ground.Fact) bool { return c.exclusive(need, f) }) {
			return fmt.Sprintf("adds %s, which may be true already", task.FactName(f))
		}
	}
	return ""
}

// atoms returns an ascending list without its negations, which follow from the atoms.
func (c *invertibilityCheck) atoms(facts []ground.Fact) []ground.Fact {
	if i := slices.IndexFunc(facts, c.task.IsNegation); i >= 0 {
		return facts[:i]
	}
	return facts
}

func (c *invertibilityCheck) exclusive(f, g ground.Fact) bool {
	return f != g && (c.task.Opposite(f) == g || c.pairs != nil && !c.pairs.Has(f, g) || inspect.ShareGroup(c.task, f, g))
}

// hasInverse is Definition 16. A derived fact does not count as lasting through the action.
func (c *invertibilityCheck) hasInverse(a ground.Action) bool {
	task := c.task
	adds, deletes := task.Add(ground.Effect(a)), task.Delete(ground.Effect(a))
	mayBeFalseAfter := func(f ground.Fact) bool {
		return !contains(adds, f) && (!contains(task.Precondition(a), f) || contains(deletes, f) || task.IsDerived(f))
	}
	candidates := c.candidateInverses(adds, deletes)
	c.meter.Charge(effectWork * len(candidates))
	return slices.ContainsFunc(candidates, func(e ground.Effect) bool {
		return slices.Equal(task.Add(e), deletes) && slices.Equal(task.Delete(e), adds) &&
			!inspect.IsConditional(task, task.ActionOf(e)) && !slices.ContainsFunc(task.Condition(e), mayBeFalseAfter)
	})
}

// candidateInverses returns a short list that holds every inverse that can itself pass the test.
// Such an action adds all the given deletes, and needs all the given added atoms.
func (c *invertibilityCheck) candidateInverses(adds, deletes []ground.Fact) []ground.Effect {
	var shortest []ground.Effect
	seen := false
	consider := func(list []ground.Effect) {
		if !seen || len(list) < len(shortest) {
			shortest, seen = list, true
		}
	}
	for _, f := range deletes {
		consider(c.task.Adders(f))
	}
	for _, f := range c.atoms(adds) {
		consider(c.task.Requirers(f))
	}
	return shortest
}
