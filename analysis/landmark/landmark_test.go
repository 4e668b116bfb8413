package landmark_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/analysis/landmark"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func TestEveryPlanPassesEachLandmark(t *testing.T) {
	beyondGoals := 0
	groundtest.EachRandom(t, groundtest.Recursive, 300, func(task *ground.Task) {
		space, err := exact.Enumerate(t.Context(), task, 1<<20)
		require.NoError(t, err)
		landmarks, err := landmark.Find(t.Context(), task, task.Initial(), task.Goal())
		require.NoError(t, err)
		for i, l := range landmarks {
			if i < len(task.Goal()) {
				require.Equal(t, task.Goal()[i], l.Fact)
			} else if !task.Initial().Holds(l.Fact) {
				beyondGoals++
			}
			avoids := func(s ground.State) bool { return !s.Holds(l.Fact) }
			require.False(t, groundtest.ReachesGoalWhile(task, space, 0, avoids), task.FactName(l.Fact))
		}
	})
	assert.Greater(t, beyondGoals, 50)
}

func TestCountFallsAlongAPlanAndRisesWhenAGoalIsLost(t *testing.T) {
	task := groundtest.Generated(t, generate.Stack(2, 1))
	landmarks, err := landmark.Find(t.Context(), task, task.Initial(), task.Goal())
	require.NoError(t, err)
	count, sim, state := landmark.NewCount(landmarks, 1), task.NewSimulator(), task.Initial()
	stack := ground.Action(task.Adders(task.Goal()[0])[0])
	var pickUp ground.Action
	for _, pickUp = range sim.AppendApplicable(nil, state) {
		if groundtest.Replay(t, task, state, []ground.Action{pickUp}).HoldsAll(task.Precondition(stack)) {
			break
		}
	}
	estimates := []int{count.Record(state)}
	for _, a := range []ground.Action{pickUp, stack, ground.Action(task.Deleters(task.Goal()[0])[0])} {
		sim.Apply(state, a, state)
		estimates = append(estimates, count.Record(state))
	}
	assert.Equal(t, []int{2, 1, 0, 1}, estimates)
}
