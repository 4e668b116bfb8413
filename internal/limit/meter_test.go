package limit_test

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cairn-planner/cairn/internal/limit"
)

func spendUntilStopped(meter *limit.Meter) error {
	for {
		if err := meter.Spend(1024); err != nil {
			return err
		}
	}
}

func TestMeterStopsWithTheContextsCause(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	meter, cause := limit.From(ctx), errors.New("enough")
	assert.NoError(t, meter.Spend(3*limit.Quantum))
	cancel(cause)
	assert.Equal(t, cause, spendUntilStopped(meter))
	assert.Equal(t, cause, meter.Spend(0))
}

func TestBudgetCountsOnTheOuterMeterAndStopsOnlyItself(t *testing.T) {
	outer := limit.From(t.Context())
	inner := limit.From(limit.WithBudget(limit.WithMeter(t.Context(), outer), 5*limit.Quantum))
	assert.ErrorIs(t, spendUntilStopped(inner), limit.ErrBudget)
	assert.EqualValues(t, 5*limit.Quantum, outer.Spent())
	assert.NoError(t, outer.Err())
}

func TestObserverSeesEachCheck(t *testing.T) {
	var seen []int64
	meter := limit.From(limit.WithObserver(t.Context(), func(spent int64) { seen = append(seen, spent) }))
	for range 5 {
		assert.NoError(t, meter.Spend(limit.Quantum/2))
	}
	assert.Equal(t, []int64{limit.Quantum, 2 * limit.Quantum}, seen)
}

func TestTightBudgetStopsAtOnceAndSettlesAllItsWork(t *testing.T) {
	for _, budget := range []int64{1024, 3 * limit.Quantum / 2} {
		outer := limit.From(t.Context())
		tight := outer.Tight(budget)
		assert.Equal(t, limit.ErrBudget, spendUntilStopped(tight))
		assert.Equal(t, budget, tight.Spent())
		assert.Equal(t, limit.ErrBudget, tight.Spend(5))
		tight.Settle()
		assert.Equal(t, budget+5, outer.Spent())
		assert.NoError(t, outer.Err())
	}
}
