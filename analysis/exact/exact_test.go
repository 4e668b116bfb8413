package exact_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func TestEnumerate(t *testing.T) {
	task := groundtest.Generated(t, generate.Hanoi(4))
	space, err := exact.Enumerate(limit.From(t.Context()), task, 81)
	require.NoError(t, err)
	assert.Equal(t, 81, space.Len())
	assert.Equal(t, 15, space.Distances()[0])
	assert.NotContains(t, space.Distances(), -1)

	_, err = exact.Enumerate(limit.From(t.Context()), task, 80)
	assert.ErrorIs(t, err, exact.ErrTooManyStates)
}

// plainStrength is Definitions 5 to 9 word for word, for STRIPS.
func plainStrength(task *ground.Task, space *exact.Space, b, a ground.Fact) exact.Strength {
	state := task.Initial()
	holdsB := func(id int32) bool {
		space.Load(int(id), state)
		return state.Holds(b)
	}
	var starts []int32
	for id := range space.Len() {
		actions, successors := space.Transitions(id)
		for i, action := range actions {
			if slices.Contains(task.Add(ground.Effect(action)), a) && !holdsB(successors[i]) {
				starts = append(starts, successors[i])
			}
		}
	}
	reachesB := func(mayDeleteA bool) bool {
		seen := map[int32]bool{}
		for queue := slices.Clone(starts); len(queue) > 0; queue = queue[1:] {
			if holdsB(queue[0]) {
				return true
			}
			actions, successors := space.Transitions(int(queue[0]))
			for i, action := range actions {
				if !seen[successors[i]] && (mayDeleteA || !slices.Contains(task.Delete(ground.Effect(action)), a)) {
					seen[successors[i]] = true
					queue = append(queue, successors[i])
				}
			}
		}
		return false
	}
	switch {
	case len(starts) == 0:
		return exact.Trivial
	case !reachesB(true):
		return exact.Forced
	case !reachesB(false):
		return exact.Reasonable
	}
	return exact.Unordered
}

func TestOrderingsMatchTheirDefinitions(t *testing.T) {
	seen := map[exact.Strength]int{}
	groundtest.EachRandom(t, groundtest.STRIPS, 400, func(task *ground.Task) {
		space, err := exact.Enumerate(limit.From(t.Context()), task, 100_000)
		require.NoError(t, err)
		goals := task.Goal()
		strengths, err := space.Orderings(limit.From(t.Context()), goals)
		require.NoError(t, err)
		for b := range goals {
			for a := range goals {
				if a != b {
					require.Equal(t, plainStrength(task, space, goals[b], goals[a]), strengths[b][a])
					seen[strengths[b][a]]++
				}
			}
		}
	})
	for strength := range exact.Trivial + 1 {
		assert.Greater(t, seen[strength], 20, strength)
	}
}
