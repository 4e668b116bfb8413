package improve_test

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/improve"
)

// wander returns a plan that strays for some steps before it heads for the goal, or false.
func wander(t *testing.T, task *ground.Task, stray int) (plan []ground.Action, solvable bool) {
	t.Helper()
	space, err := exact.Enumerate(limit.From(t.Context()), task, 1<<20)
	require.NoError(t, err)
	distances := space.Distances()
	if distances[0] < 0 {
		return nil, false
	}
	for id := 0; distances[id] > 0; {
		actions, successors := space.Transitions(id)
		i := slices.IndexFunc(successors, func(next int32) bool { return distances[next] == distances[id]-1 })
		if other := len(plan) * len(plan) % 101 % len(actions); len(plan) < stray && distances[successors[other]] > 0 {
			i = other
		}
		plan, id = append(plan, actions[i]), int(successors[i])
	}
	return plan, true
}

// worksWithout is action elimination for one step, in its plain form.
func worksWithout(task *ground.Task, plan []ground.Action, skipped int) bool {
	sim, state := task.NewSimulator(), task.Initial()
	for i, a := range plan {
		if i != skipped && state.HoldsAll(task.Precondition(a)) {
			sim.Apply(state, a, state)
		}
	}
	return state.HoldsAll(task.Goal())
}

func TestNoRedundantStepIsLeft(t *testing.T) {
	removed := 0
	groundtest.EachRandom(t, groundtest.Recursive, 300, func(task *ground.Task) {
		plan, solvable := wander(t, task, 12)
		if !solvable {
			return
		}
		shorter := improve.RemoveRedundant(limit.From(t.Context()), task, plan)
		removed += len(plan) - len(shorter)
		require.True(t, groundtest.Replay(t, task, task.Initial(), shorter).HoldsAll(task.Goal()))
		for i := range shorter {
			require.False(t, worksWithout(task, shorter, i))
		}
	})
	assert.Greater(t, removed, 300)
}

func costOf(task *ground.Task, plan []ground.Action) float64 {
	return task.PlanCost(task.Initial(), plan)
}

// eachWastefulPlan calls a function on random tasks with costs, some of which depend on the state.
func eachWastefulPlan(t *testing.T, check func(task *ground.Task, plan []ground.Action, cheapest float64)) {
	t.Helper()
	for _, language := range []groundtest.Language{groundtest.STRIPS, groundtest.Recursive} {
		groundtest.EachPriced(t, language, 150, func(task *ground.Task) {
			if plan, solvable := wander(t, task, 12); solvable {
				_, costs := groundtest.CostsToGo(t, task)
				check(task, plan, costs[0])
			}
		})
	}
}

func TestPolishMakesSmallTasksOptimal(t *testing.T) {
	tasks, proved := 0, 0
	eachWastefulPlan(t, func(task *ground.Task, plan []ground.Action, cheapest float64) {
		polished, isOptimal := improve.Polish(limit.From(t.Context()), task, plan, 0, 0)
		require.True(t, groundtest.Replay(t, task, task.Initial(), polished).HoldsAll(task.Goal()))
		require.LessOrEqual(t, costOf(task, polished), costOf(task, plan)*(1+1e-12))
		if tasks++; isOptimal {
			proved++
			groundtest.RequireCheapest(t, task, task.Initial(), true, polished, cheapest)
		}
	})
	assert.Greater(t, proved, tasks*95/100)
}

func TestEachMethodGivesValidPlansAndTrueProofs(t *testing.T) {
	gains := map[string]int{}
	eachWastefulPlan(t, func(task *ground.Task, plan []ground.Action, cheapest float64) {
		for name, method := range improve.Methods {
			better, isOptimal := improve.RunMethod(method, limit.From(t.Context()), task, plan, 40_000)
			require.True(t, groundtest.Replay(t, task, task.Initial(), better).HoldsAll(task.Goal()), name)
			require.LessOrEqual(t, costOf(task, better), costOf(task, plan)*(1+1e-12), name)
			if isOptimal {
				groundtest.RequireCheapest(t, task, task.Initial(), true, better, cheapest)
			}
			if costOf(task, better) < costOf(task, plan) {
				gains[name]++
			}
		}
	})
	assert.Len(t, gains, len(improve.Methods))
}

func TestAnytimeEndsWithTheOptimum(t *testing.T) {
	threads := 0
	eachWastefulPlan(t, func(task *ground.Task, best []ground.Action, cheapest float64) {
		threads = threads%3 + 1
		effort := improve.Effort{Task: task, Threads: threads}
		effort.OnLowerBound = func(lower float64) { assert.LessOrEqual(t, lower, cheapest*(1+1e-9)) }
		effort.OnPlan = func(plan []ground.Action) error {
			assert.Less(t, costOf(task, plan), costOf(task, best))
			best = plan
			return nil
		}
		isOptimal, err := effort.Run(t.Context(), best)
		require.NoError(t, err)
		require.True(t, isOptimal)
		groundtest.RequireCheapest(t, task, task.Initial(), true, best, cheapest)
	})
}

func TestAnytimeEndsWithTheErrorOfAReport(t *testing.T) {
	task := groundtest.Generated(t, generate.Blocks(6, 1))
	plan, _ := wander(t, task, 40)
	isOptimal, err := improve.Effort{Task: task, Threads: 2, OnPlan: func([]ground.Action) error { return assert.AnError }}.Run(t.Context(), plan)
	require.ErrorIs(t, err, assert.AnError)
	assert.False(t, isOptimal)
}

func TestAnytimeStopsWithTheContext(t *testing.T) {
	task := groundtest.Generated(t, generate.Blocks(6, 1))
	plan, _ := wander(t, task, 40)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reports := 0
	require.NoError(t, improve.Anytime(limit.From(ctx), task, plan, 0, func([]ground.Action) error {
		reports++
		cancel()
		return nil
	}))
	assert.Positive(t, reports)
}
