package landmark_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/analysis/landmark"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func TestEveryPlanPassesEachLandmark(t *testing.T) {
	beyondGoals := 0
	groundtest.EachRandom(t, groundtest.Recursive, 300, func(task *ground.Task) {
		space, err := exact.Enumerate(limit.From(t.Context()), task, 1<<20)
		require.NoError(t, err)
		landmarks, err := landmark.Find(limit.From(t.Context()), task, task.Initial(), task.Goal())
		require.NoError(t, err)
		for i, l := range landmarks {
			if i < len(task.Goal()) {
				require.Equal(t, task.Goal()[i], l.Fact())
			} else if !task.Initial().Holds(l.Fact()) {
				beyondGoals++
			}
			avoids := func(s ground.State) bool { return !s.Holds(l.Fact()) }
			require.False(t, groundtest.ReachesGoalWhile(task, space, 0, avoids), task.FactName(l.Fact()))
		}
	})
	assert.Greater(t, beyondGoals, 50)
}
