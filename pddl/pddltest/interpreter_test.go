package pddltest_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

func TestInterpreterFindsTheShortestPlan(t *testing.T) {
	for example, want := range map[string]struct {
		states, steps int
		cost          float64
	}{
		"courier":  {9, 4, 4},
		"blocks":   {125, 6, 6},
		"laundry":  {80, 7, 7},
		"lanterns": {32, 4, 4},
		"ferry":    {6, 3, 9.6},
	} {
		in := pddltest.NewInterpreter(tasktest.Example(t, example).Parse(t))
		space := in.Explore()
		cost, err := in.Replay(space.Plan)
		require.NoError(t, err, example)
		assert.Len(t, space.States, want.states, example)
		assert.Len(t, space.Plan, want.steps, example)
		assert.InDelta(t, want.cost, cost, 1e-9, example)
	}
}

func TestInterpreterListsAtomsAndSteps(t *testing.T) {
	in := pddltest.NewInterpreter(tasktest.Example(t, "courier").Parse(t))
	loaded, applicable := in.Apply(in.Initial(), "(load box depot)")
	require.True(t, applicable)
	assert.Equal(t, []string{"(loaded box)", "(road depot mill)", "(road mill town)", "(van-at depot)"}, in.Atoms(loaded.Next))
	assert.Len(t, in.AllSteps(), 3*3+3+3)

	_, err := in.Replay([]string{"(drive depot town)"})
	require.EqualError(t, err, "step 1, (drive depot town), is not applicable")
	_, err = in.Replay(nil)
	require.EqualError(t, err, "the goal is not reached")
}
