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
func wander(t *testing.T, task *ground.Task, stray int) (plan []ground.Action, space *exact.Space, solvable bool) {
	t.Helper()
	space, err := exact.Enumerate(limit.From(t.Context()), task, 1<<20)
	require.NoError(t, err)
	distances := space.Distances()
	if distances[0] < 0 {
		return nil, nil, false
	}
	for id := 0; distances[id] > 0; {
		actions, successors := space.Transitions(id)
		i := slices.IndexFunc(successors, func(next int32) bool { return distances[next] == distances[id]-1 })
		if other := len(plan) * len(plan) % 101 % len(actions); len(plan) < stray && distances[successors[other]] > 0 {
			i = other
		}
		plan, id = append(plan, actions[i]), int(successors[i])
	}
	return plan, space, true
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
		plan, _, solvable := wander(t, task, 12)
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

func costOf(task *ground.Task, plan []ground.Action) (cost float64) {
	for _, a := range plan {
		cost += task.Cost(a)
	}
	return cost
}

// cheapest finds the optimal cost by relaxing every transition until nothing changes.
func cheapest(task *ground.Task, space *exact.Space) float64 {
	const far = 1e18
	costs := slices.Repeat([]float64{far}, space.Len())
	for id, state := range space.All {
		if state.HoldsAll(task.Goal()) {
			costs[id] = 0
		}
	}
	for changed := true; changed; {
		changed = false
		for id := range costs {
			actions, successors := space.Transitions(id)
			for i, next := range successors {
				if cost := costs[next] + task.Cost(actions[i]); cost < costs[id] {
					costs[id], changed = cost, true
				}
			}
		}
	}
	return costs[0]
}

func TestAnytimeEndsWithTheOptimum(t *testing.T) {
	groundtest.EachRandom(t, groundtest.Recursive, 200, func(task *ground.Task) {
		best, space, solvable := wander(t, task, 12)
		if !solvable {
			return
		}
		require.NoError(t, improve.Anytime(limit.From(t.Context()), task, best, 0, func(plan []ground.Action) error {
			require.True(t, groundtest.Replay(t, task, task.Initial(), plan).HoldsAll(task.Goal()))
			require.Less(t, costOf(task, plan), costOf(task, best))
			best = plan
			return nil
		}))
		require.InDelta(t, cheapest(task, space), costOf(task, best), 1e-6)
	})
}

func TestAnytimeStopsWithTheContext(t *testing.T) {
	task := groundtest.Generated(t, generate.Blocks(6, 1))
	plan, _, _ := wander(t, task, 40)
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
