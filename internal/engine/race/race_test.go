package race_test

import (
	"context"
	"math"
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/engine/race"
	"github.com/cairn-planner/cairn/internal/limit"
)

// runner ends with the given verdict after the given work, unless it is stopped.
func runner(delay, work int64, claims bool) race.Runner {
	return race.Runner{Delay: delay, Run: func(meter *limit.Meter) bool {
		for meter.Spent() < work {
			if meter.Spend(50_000) != nil {
				return false
			}
		}
		return claims
	}}
}

func TestConcurrentWinnerDoesNotDependOnThreads(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		runners := make([]race.Runner, 1+random.IntN(4))
		for i := range runners {
			runners[i] = runner(random.Int64N(3)<<21, random.Int64N(8<<20), random.IntN(3) > 0)
		}
		want := race.Run(t.Context(), 1, runners)
		for threads := 2; threads <= 4; threads++ {
			require.Equal(t, want, race.Run(t.Context(), threads, runners))
		}
	}
}

func TestLeastWorkWins(t *testing.T) {
	endless := runner(0, math.MaxInt64, true)
	assert.Equal(t, 2, race.Run(t.Context(), 1, []race.Runner{endless, runner(0, 1<<20, false), runner(0, 1<<22, true)}))
	assert.Equal(t, 0, race.Run(t.Context(), 2, []race.Runner{runner(0, 1<<22, true), runner(1<<22, 1<<21, true)}))
	assert.Equal(t, 0, race.Run(t.Context(), 2, []race.Runner{runner(0, 1000, true), runner(0, 0, true)}), "a tie goes to the first")
	assert.Equal(t, race.NoWinner, race.Run(t.Context(), 2, []race.Runner{runner(0, 0, false), runner(1<<40, 0, false)}))
}

func TestDelayedRunnerDoesNotStartEarly(t *testing.T) {
	var started atomic.Bool
	late := race.Runner{Delay: 1 << 24, Run: func(*limit.Meter) bool { return !started.Swap(true) }}
	assert.Equal(t, 0, race.Run(t.Context(), 2, []race.Runner{runner(0, 1<<22, true), late}))
	assert.False(t, started.Load())
}

func TestAClockThatStandsStillHoldsTheOthersBack(t *testing.T) {
	steady := runner(0, 1<<32, true)
	steady.Clock = func(int64) int64 { return 0 }
	var spent int64
	eager := race.Runner{Run: func(meter *limit.Meter) bool {
		for meter.Spend(50_000) == nil {
			spent = meter.Spent()
		}
		return false
	}}
	assert.Equal(t, 1, race.Run(t.Context(), 2, []race.Runner{eager, steady}))
	assert.Less(t, spent, int64(1<<24))
}

func TestCancellingEndsAllRunners(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	endless := runner(0, math.MaxInt64, true)
	quitter := race.Runner{Delay: 1 << 22, Run: func(*limit.Meter) bool { cancel(); return false }}
	assert.Equal(t, race.NoWinner, race.Run(ctx, 1, []race.Runner{endless, quitter, endless, runner(1<<50, 0, true)}))
}
