package portfolio

import (
	"errors"
	"math"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/search"
)

const forever = math.MaxInt

// retrying repeats a search for as long as it gives up, up to a number of tries.
func retrying(tries int, run func(w worker, try int) (search.Result, error)) attempt {
	return func(w worker) (result search.Result, err error) {
		var stats search.Stats
		for try := 0; try < tries && err == nil && result.Outcome == search.GaveUp; try++ {
			result, err = run(w, try)
			stats.Add(result.Stats)
		}
		result.Stats = stats
		return result, err
	}
}

// restartingIfShort repeats a search whenever it has to give up its memory, which it does after some shortages.
func restartingIfShort(shortages int64, run func(w worker, try int) (search.Result, error)) attempt {
	return retrying(forever, func(w worker, try int) (search.Result, error) {
		w.meter = w.meter.UntilShortage(w.ctx, shortages)
		result, err := run(w, try)
		if errors.Is(err, limit.ErrShortage) {
			return search.Result{Stats: result.Stats}, nil
		}
		return result, err
	})
}

var errStalled = errors.New("no progress")

// untilStalled gives up an attempt that has gone without a better estimate for a share of what it took
// to get there, and for some patience beyond.
func untilStalled(w worker, patience int64, run attempt) (search.Result, error) {
	w.gauge.StartEntry(0, 0)
	var improvements, improvedAt int64
	w.meter = w.meter.UntilShortage(w.ctx, firstToShrink).Checked(func(spent int64) error {
		if now := w.gauge.Read().Improvements; now > improvements {
			improvements, improvedAt = now, spent
		} else if spent > improvedAt+improvedAt/stallShare+patience {
			return errStalled
		}
		return nil
	})
	result, err := run(w)
	if errors.Is(err, errStalled) || errors.Is(err, limit.ErrShortage) {
		return search.Result{Outcome: search.GaveUp, Stats: result.Stats}, nil
	}
	return result, err
}
