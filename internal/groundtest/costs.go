package groundtest

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// CostsToGo returns the states of a small task, and by state the cost of a cheapest plan from it, or +Inf.
func CostsToGo(tb testing.TB, task *ground.Task) (*exact.Space, []float64) {
	tb.Helper()
	space, err := exact.Enumerate(limit.From(tb.Context()), task, 1<<20)
	require.NoError(tb, err)
	costs := make([]float64, space.Len())
	for id, state := range space.All {
		if !state.HoldsAll(task.Goal()) {
			costs[id] = math.Inf(1)
		}
	}
	state := task.Initial()
	for changed := true; changed; {
		changed = false
		for id := space.Len() - 1; id >= 0; id-- {
			space.Load(id, state)
			actions, successors := space.Transitions(id)
			for i, a := range actions {
				if cost := task.CostIn(state, a) + costs[successors[i]]; cost < costs[id] {
					costs[id], changed = cost, true
				}
			}
		}
	}
	return space, costs
}

// RequireCheapest fails the test unless a plan was found just if there is one, and it has the given cost.
func RequireCheapest(tb testing.TB, task *ground.Task, start ground.State, found bool, plan []ground.Action, cheapest float64) {
	tb.Helper()
	require.Equal(tb, !math.IsInf(cheapest, 1), found, "the cheapest plan costs %v", cheapest)
	if found {
		require.True(tb, Replay(tb, task, start, plan).HoldsAll(task.Goal()))
		require.InDelta(tb, cheapest, task.PlanCost(start, plan), 1e-12*cheapest)
	}
}

// WholeCosts returns the costs of a task's actions as estimates take them: in tenths, rounded down.
func WholeCosts(task *ground.Task) (costs []int32, unit float64) {
	for a := range ground.Action(task.NumActions()) {
		costs = append(costs, int32(min(10*task.Cost(a), 1<<22)))
	}
	return costs, 0.1
}
