package analysis_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/internal/exact"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// reachesGoalWhile reports whether some plan from a state passes only through states that pass a test.
func reachesGoalWhile(task *ground.Task, space *exact.Space, from int, test func(ground.State) bool) bool {
	state, seen := task.Initial(), map[int]bool{from: true}
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		if space.Load(queue[0], state); !test(state) {
			continue
		}
		if state.HoldsAll(task.Goal()) {
			return true
		}
		_, successors := space.Transitions(queue[0])
		for _, next := range successors {
			if !seen[int(next)] {
				seen[int(next)] = true
				queue = append(queue, int(next))
			}
		}
	}
	return false
}

func TestNoPlanKeepsADoomedFact(t *testing.T) {
	doomed := 0
	check := func(task *ground.Task) {
		space, err := exact.Enumerate(t.Context(), task, 1<<20)
		require.NoError(t, err)
		doom, state := analysis.NewDoom(task), task.Initial()
		for id := 0; id < space.Len(); id += 1 + space.Len()/10 {
			space.Load(id, state)
			doom.Analyze(state)
			for f := range ground.Fact(task.NumFacts()) {
				if doom.IsDoomed(f) {
					doomed++
					require.True(t, state.Holds(f))
					require.False(t, reachesGoalWhile(task, space, id, func(s ground.State) bool { return s.Holds(f) }), task.FactName(f))
				}
			}
		}
	}
	groundtest.EachRandom(t, groundtest.Recursive, 300, check)
	check(groundtest.Generated(t, generate.Blocks(5, 1)))
	assert.Greater(t, doomed, 500)
}

func TestEveryPlanPassesEachLandmark(t *testing.T) {
	beyondGoals := 0
	groundtest.EachRandom(t, groundtest.Recursive, 300, func(task *ground.Task) {
		space, err := exact.Enumerate(t.Context(), task, 1<<20)
		require.NoError(t, err)
		landmarks, err := analysis.Landmarks(t.Context(), task, task.Initial(), task.Goal())
		require.NoError(t, err)
		for i, landmark := range landmarks {
			if i < len(task.Goal()) {
				require.Equal(t, task.Goal()[i], landmark.Fact)
			} else if !task.Initial().Holds(landmark.Fact) {
				beyondGoals++
			}
			avoids := func(s ground.State) bool { return !s.Holds(landmark.Fact) }
			require.False(t, reachesGoalWhile(task, space, 0, avoids), task.FactName(landmark.Fact))
		}
	})
	assert.Greater(t, beyondGoals, 50)
}
