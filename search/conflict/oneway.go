package conflict

import (
	"slices"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// A OneWay is a step that seems to lead to some goals, and gives up a fact that is still wanted. In some
// reachable state where it does, neither that fact nor the goal can ever hold again.
type OneWay struct {
	Step       ground.Action
	Lost, Goal ground.Fact
}

// oneWayAccepts lists the features under which a relaxed dead end is a real one.
const oneWayAccepts = feature.Classical

// FindOneWay follows relaxed plans for the goals, depth first, until a step leads to a dead end. It returns
// nil if none does before the meter stops.
func FindOneWay(meter *limit.Meter, task *ground.Task, goals []ground.Fact) *OneWay {
	if !task.Features().Within(oneWayAccepts) {
		return nil
	}
	h, simulator, seen := heuristic.NewRelaxedPlan(task, heuristic.Easiest), task.NewSimulator(), task.NewRegistry()
	outOfReach := func(state ground.State, facts ...ground.Fact) bool {
		deadEnd := h.Evaluate(state, facts) == heuristic.DeadEnd
		return meter.Spend(64+h.Work()) == nil && deadEnd
	}
	state, next := task.Initial(), task.Initial()
	first, _ := seen.Insert(state)
	for stack := []ground.StateID{first}; len(stack) > 0 && meter.Err() == nil; {
		seen.Load(stack[len(stack)-1], state)
		if stack = stack[:len(stack)-1]; outOfReach(state, goals...) {
			continue
		}
		wanted := slices.Clone(goals)
		for _, e := range h.AppendEffects(nil) {
			wanted = append(append(wanted, task.Condition(e)...), task.Precondition(task.ActionOf(e))...)
		}
		for _, a := range slices.Backward(h.AppendPreferredActions(nil, state)) {
			simulator.Apply(state, a, next)
			id, isNew := seen.Insert(next)
			if !outOfReach(next, goals...) {
				if isNew {
					stack = append(stack, id)
				}
				continue
			}
			lost := slices.DeleteFunc(slices.Clone(wanted), func(f ground.Fact) bool { return !state.Holds(f) || next.Holds(f) || !outOfReach(next, f) })
			if goal := slices.IndexFunc(goals, func(f ground.Fact) bool { return outOfReach(next, f) }); len(lost) > 0 && goal >= 0 {
				// When the fuel runs out the place is lost too, but only as a consequence.
				root := lost[max(0, slices.IndexFunc(lost, func(f ground.Fact) bool { return !hasWayBack(task, next, f) }))]
				if slices.Contains(goals, root) {
					return &OneWay{a, root, root}
				}
				return &OneWay{a, root, goals[goal]}
			}
		}
	}
	return nil
}

// hasWayBack reports whether some effect makes a lost fact from the one that has taken its place.
func hasWayBack(task *ground.Task, after ground.State, lost ground.Fact) bool {
	replaces := func(f ground.Fact) bool { return after.Holds(f) && inspect.ShareGroup(task, f, lost) }
	return slices.ContainsFunc(task.Adders(lost), func(e ground.Effect) bool { return slices.ContainsFunc(task.Condition(e), replaces) })
}
