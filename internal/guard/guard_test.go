package guard_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cairn-planner/cairn/internal/guard"
)

func TestParallelFinishesEveryThreadThoughOnePanics(t *testing.T) {
	runs := make([]int, 4)
	err := guard.Parallel(len(runs), func(thread int) {
		if runs[thread]++; thread == 2 {
			panic("a fault")
		}
	})
	assert.ErrorContains(t, err, "panic: a fault")
	assert.Equal(t, []int{1, 1, 1, 1}, runs)
}
