package astar_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/ticks"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/astar"
)

var languages = []groundtest.Language{groundtest.STRIPS, groundtest.ADL, groundtest.Recursive}

func TestBackendFindsACheapestPlanFromAnyState(t *testing.T) {
	for _, language := range languages {
		groundtest.EachPriced(t, language, 150, func(task *ground.Task) {
			space, costs := groundtest.CostsToGo(t, task)
			for id, start := range space.All {
				if id%(1+space.Len()/8) == 0 {
					result, err := astar.New().Search(t.Context(), search.Problem{Task: task, Start: start, Goal: task.Goal()})
					require.NoError(t, err)
					groundtest.RequireCheapest(t, task, start, result.Outcome == search.Solved, result.Plan, costs[id])
					assert.NotEqual(t, search.GaveUp, result.Outcome)
				}
			}
		})
	}
}

func TestBackendProvesNothingOnceTheHookHasCut(t *testing.T) {
	task := groundtest.Generated(t, generate.Hanoi(3))
	cutAll := func(ground.State, ground.Action, ground.State) bool { return true }
	result, err := astar.New().Search(t.Context(), search.Problem{Task: task, Start: task.Initial(), Goal: task.Goal(), Prune: cutAll})
	require.NoError(t, err)
	assert.Equal(t, search.GaveUp, result.Outcome)
	assert.Positive(t, result.Stats.Pruned)
}

func TestProverKeepsToItsBound(t *testing.T) {
	for _, language := range languages {
		groundtest.EachPriced(t, language, 200, func(task *ground.Task) {
			_, costs := groundtest.CostsToGo(t, task)
			cheapest := costs[0]
			if found, _ := astar.NewProver(task, nil).Run(limit.From(t.Context()), math.Inf(1)); found.Outcome == search.Solved {
				groundtest.RequireCheapest(t, task, task.Initial(), true, found.Plan, cheapest)
				cheapest = ticks.Floor(inspect.ExactCost(task, found.Plan)) // the sum of floats may be a little more
			}
			for _, bound := range []float64{math.Inf(1), cheapest*1.001 + 0.001, cheapest, cheapest / 2, 0} {
				last := 0.0
				prover := astar.NewProver(task, func(lower float64) {
					assert.Greater(t, lower, last)
					assert.LessOrEqual(t, lower, cheapest*(1+1e-12))
					last = lower
				})
				result, err := prover.Run(limit.From(t.Context()), bound)
				require.NoError(t, err)
				if cheapest < bound {
					groundtest.RequireCheapest(t, task, task.Initial(), result.Outcome == search.Solved, result.Plan, cheapest)
				} else {
					assert.Equal(t, search.Unsolvable, result.Outcome, "bound %v, cheapest %v", bound, cheapest)
				}
				assert.GreaterOrEqual(t, prover.LowerBound(), min(bound, cheapest)*(1-1e-12))
			}
		})
	}
}

func TestProverGoesOnWhereItStopped(t *testing.T) {
	task := groundtest.Generated(t, generate.Hanoi(8))
	prover := astar.NewProver(task, nil)
	for calls := 0; ; calls++ {
		result, err := prover.Run(limit.From(t.Context()).Limited(1<<18), max(256, 300-float64(calls)))
		if err == nil {
			assert.Len(t, result.Plan, 255)
			assert.Greater(t, calls, 3)
			assert.Equal(t, 255.0, prover.LowerBound())
			return
		}
		require.ErrorIs(t, err, limit.ErrBudget)
		require.LessOrEqual(t, prover.LowerBound(), 255.0)
		require.Less(t, calls, 10_000)
	}
}

func TestEachSearchOfTheReducedTaskFindsACheapestPlan(t *testing.T) {
	check := func(task *ground.Task) {
		_, costs := groundtest.CostsToGo(t, task)
		for trackedSearch := range 2 {
			meter, prover := limit.From(t.Context()), astar.NewProver(task, nil)
			prover.SkipTo(meter, trackedSearch)
			result, err := prover.Run(meter, math.Inf(1))
			require.NoError(t, err)
			groundtest.RequireCheapest(t, task, task.Initial(), result.Outcome == search.Solved, result.Plan, costs[0])
		}
	}
	for _, language := range languages {
		groundtest.EachPriced(t, language, 200, check)
		groundtest.EachWithTwins(t, language, 100, check)
	}
}

// Without all its symmetries this task has millions of states.
func TestShortFirstTurnsCostTheProverNoSymmetries(t *testing.T) {
	prover := astar.NewProver(groundtest.Generated(t, generate.Gripper(24)), nil)
	for turn := int64(1 << 16); ; turn += turn / 2 {
		result, err := prover.Run(limit.From(t.Context()).Limited(turn), math.Inf(1))
		if require.Less(t, result.Stats.Expanded, int64(10_000)); err == nil {
			assert.Len(t, result.Plan, 3*24-1)
			return
		}
	}
}
