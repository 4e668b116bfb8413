package astar_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/astar"
)

func BenchmarkProver(b *testing.B) {
	eachBenchmark(b, func(meter *limit.Meter, task *ground.Task) (search.Result, error) {
		return astar.NewProver(task, nil).Run(meter, math.Inf(1))
	})
}

func BenchmarkBackend(b *testing.B) {
	eachBenchmark(b, func(meter *limit.Meter, task *ground.Task) (search.Result, error) {
		return astar.New().Search(limit.WithMeter(b.Context(), meter), search.Problem{Task: task, Start: task.Initial(), Goal: task.Goal()})
	})
}

// eachBenchmark also reports the time of a unit of work. The searches take fair turns only while that is about
// the same for both.
func eachBenchmark(b *testing.B, solve func(*limit.Meter, *ground.Task) (search.Result, error)) {
	b.Helper()
	for _, c := range []struct {
		name string
		task generate.Task
	}{
		{"blocks", generate.Blocks(9, 1)},
		{"gripper", generate.Gripper(10)},
		{"hanoi", generate.Hanoi(9)},
		{"logistics", generate.Logistics(7, 1)},
		{"tyreworld", generate.Tyreworld(2)},
	} {
		b.Run(c.name, func(b *testing.B) {
			task, meter := groundtest.Generated(b, c.task), limit.From(b.Context())
			for b.Loop() {
				result, err := solve(meter, task)
				require.NoError(b, err)
				require.Equal(b, search.Solved, result.Outcome)
				b.ReportMetric(float64(result.Stats.Expanded), "expansions")
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(meter.Spent()), "ns/work")
		})
	}
}
