package exact_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

// plainCounts returns the number of deadlocks, and whether one step undoes each step.
func plainCounts(in *pddltest.Interpreter, states []pddltest.State) (deadlocks int, invertible bool) {
	next := map[pddltest.State][]pddltest.State{}
	for _, state := range states {
		for _, transition := range in.Successors(state) {
			next[state] = append(next[state], transition.Next)
		}
	}
	alive, invertible := map[pddltest.State]bool{}, true
	for range states {
		for _, state := range states {
			alive[state] = alive[state] || slices.ContainsFunc(next[state], func(s pddltest.State) bool { return alive[s] }) || in.IsGoal(state)
		}
	}
	for _, state := range states {
		if !alive[state] {
			deadlocks++
		}
		for _, successor := range next[state] {
			invertible = invertible && slices.Contains(next[successor], state)
		}
	}
	return deadlocks, invertible
}

func goalNames(task *ground.Task) (names []string) {
	for _, goal := range task.Goal() {
		if !task.IsDerived(goal) {
			names = append(names, task.FactName(goal))
		}
	}
	return names
}

func TestTheWholeTaskHasTheStatesAndDeadlocksOfTheText(t *testing.T) {
	smaller := 0
	for _, mode := range tasktest.Modes {
		for seed := range uint64(60) {
			text := tasktest.Random(seed, mode)
			parsed := text.Parse(t)
			whole, err := ground.Whole(t.Context(), parsed)
			if _, unsolvable := errors.AsType[*ground.UnsolvableError](err); unsolvable {
				continue
			}
			require.NoError(t, err)
			in := pddltest.NewInterpreter(parsed)
			states := in.Explore().States
			deadlocks, invertible := plainCounts(in, states)

			space, err := exact.Enumerate(limit.From(t.Context()), whole, tasktest.MaxStates)
			require.NoError(t, err)
			require.Equal(t, len(states), space.Len(), text)
			require.Len(t, slices.DeleteFunc(space.Distances(), func(d int) bool { return d >= 0 }), deadlocks, text)
			test, err := analysis.CheckInvertibility(t.Context(), whole)
			require.NoError(t, err)
			require.True(t, invertible || !test.Invertible, text)

			relevant, err := ground.Ground(t.Context(), parsed)
			require.NoError(t, err)
			require.Equal(t, goalNames(relevant), goalNames(whole), text)
			if relevant.NumActions() < whole.NumActions() {
				smaller++
			}
		}
	}
	assert.Greater(t, smaller, 20)
}
