package generate_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/pddl"
)

func solve(t *testing.T, task generate.Task, options cairn.Options) *cairn.Result {
	t.Helper()
	options.Strict = true
	result, err := cairn.Solve(t.Context(),
		pddl.Source{Name: "domain", Text: []byte(task.Domain)}, pddl.Source{Name: task.Name, Text: []byte(task.Problem)}, options)
	require.NoError(t, err)
	require.Equal(t, cairn.Solved, result.Status, task.Name)
	return result
}

func TestEveryKindIsCleanAndSolvable(t *testing.T) {
	for _, kind := range generate.Kinds() {
		for _, size := range []int{1, 2, 5} {
			task, err := kind.Generate(size, 3)
			require.NoError(t, err)
			solve(t, task, cairn.Options{})
		}
		for _, size := range []int{0, kind.MaxSize + 1} {
			_, err := kind.Generate(size, 3)
			assert.Error(t, err)
		}
	}
}

// With one arm, or three pegs, no two steps can be parallel, so Graphplan's plans are the shortest.
func TestShortestPlansHaveTheStatedLengths(t *testing.T) {
	shortest := cairn.Options{Search: cairn.SearchGraphplan, Ordering: cairn.OrderingNone}
	assert.Len(t, solve(t, generate.Stack(5, 1), shortest).Plan.Steps, 8)
	assert.Len(t, solve(t, generate.Reverse(5, 1), shortest).Plan.Steps, 10)
	assert.Len(t, solve(t, generate.Hanoi(4), shortest).Plan.Steps, 15)
}

func TestASeedAlwaysGivesTheSameTask(t *testing.T) {
	assert.Equal(t, `(define (problem blocks-4)
  (:domain blocks)
  (:objects
    b1 b2 b3 b4)
  (:init
    (on-table b3)
    (on b2 b3)
    (clear b2)
    (on-table b1)
    (on b4 b1)
    (clear b4)
    (arm-empty))
  (:goal (and
    (on b4 b2)
    (on b1 b3)
    (on b2 b1))))
`, generate.Blocks(4, 1).Problem)
	assert.NotEqual(t, generate.Blocks(20, 1), generate.Blocks(20, 2))
}
