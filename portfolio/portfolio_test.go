package portfolio

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/validate"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/ehc"
	"github.com/cairn-planner/cairn/search/gbfs"
)

func TestSolveRunsTheStrategiesThatItIsGiven(t *testing.T) {
	task := groundtest.Ground(t, tasktest.Example(t, "cases/search-hill-climbing-dead-end"))
	only, beside := &Named{Name: "only", Backend: ehc.New(0)}, &Named{Name: "beside", Backend: gbfs.New(gbfs.Options{})}
	for _, options := range []Options{{}, {Only: beside}, {Only: only, Beside: beside}} {
		result, err := Solve(t.Context(), task, agenda.Single(task), options)
		require.NoError(t, err)
		require.Equal(t, search.Solved, result.Outcome)
		assert.True(t, groundtest.Replay(t, task, task.Initial(), result.Plan).HoldsAll(task.Goal()))
		assert.NotEmpty(t, result.Strategy)
	}
}

func TestSolveProvesThatThereIsNoPlan(t *testing.T) {
	task := groundtest.Ground(t, tasktest.Example(t, "cases/why-too-few-cups"))
	result, err := Solve(t.Context(), task, agenda.Single(task), Options{})
	require.NoError(t, err)
	assert.Equal(t, search.Unsolvable, result.Outcome)
}

func TestSolveUngroundedGivesAPlanOrTheGroundTask(t *testing.T) {
	text := generate.Blocks(10, 1)
	task := tasktest.Parse(t, text.Domain, text.Problem)
	assert.True(t, IsSmall(task))

	grounded, err := SolveUngrounded(t.Context(), Options{Parsed: task})
	require.NoError(t, err)
	assert.Equal(t, 2*10*10, grounded.Grounded.NumActions())

	solved, err := SolveUngrounded(t.Context(), Options{Parsed: task, NoGrounding: true})
	require.NoError(t, err)
	assert.Nil(t, solved.Grounded)
	assert.Equal(t, search.Solved, solved.Outcome)
	_, err = validate.Steps(t.Context(), task, solved.Plan)
	assert.NoError(t, err)
}
