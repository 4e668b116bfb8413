package landmarkcount_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/heuristic/landmarkcount"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func TestCountFallsAlongAPlanAndRisesWhenAGoalIsLost(t *testing.T) {
	task := groundtest.Generated(t, generate.Stack(2, 1))
	count, sim, state := new(landmarkcount.Estimator), task.NewSimulator(), task.Initial()
	require.NoError(t, count.Start(t.Context(), task, state, task.Goal()))
	stack := ground.Action(task.Adders(task.Goal()[0])[0])
	var pickUp ground.Action
	for _, pickUp = range sim.AppendApplicable(nil, state) {
		if groundtest.Replay(t, task, state, []ground.Action{pickUp}).HoldsAll(task.Precondition(stack)) {
			break
		}
	}
	estimates := []int{count.Estimate(state, heuristic.NoParent)}
	for _, a := range []ground.Action{pickUp, stack, ground.Action(task.Deleters(task.Goal()[0])[0])} {
		sim.Apply(state, a, state)
		estimates = append(estimates, count.Estimate(state, len(estimates)-1))
	}
	assert.Equal(t, []int{2, 1, 0, 1}, estimates)

	held := groundtest.Replay(t, task, task.Initial(), []ground.Action{pickUp})
	count.Pass(groundtest.Replay(t, task, held, []ground.Action{stack}))
	count.TurnBack()
	assert.Equal(t, 2, count.Estimate(task.Initial(), 0))
}
