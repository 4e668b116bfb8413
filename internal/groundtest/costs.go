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
