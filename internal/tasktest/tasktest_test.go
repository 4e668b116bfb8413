package tasktest

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/pddl/pddltest"
)

func TestRandomTasksAreVariedAndRepeatable(t *testing.T) {
	const tasks = 100
	for _, mode := range Modes {
		solvable, long := 0, 0
		for seed := range uint64(tasks) {
			space := pddltest.NewInterpreter(Random(seed, mode).Parse(t)).Explore()
			require.LessOrEqual(t, len(space.States), MaxStates)
			if space.Solvable {
				solvable++
			}
			if len(space.Plan) >= 4 {
				long++
			}
		}
		assert.InDelta(t, 2*tasks/3, solvable, tasks/6, mode)
		assert.Greater(t, long, tasks/5, mode)
		again := Random(7, mode)
		assert.Equal(t, again, Random(7, mode))
	}
}
