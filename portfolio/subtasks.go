package portfolio

import (
	"context"
	"errors"

	"github.com/cairn-planner/cairn/agenda/lazy"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/gbfs"
)

// subtaskDriver returns the driver for one try. The tries differ in how they break ties.
func (o *Options) subtaskDriver(try int) lazy.Driver {
	return lazy.Driver{Remember: true, Backend: &subtaskProbes{o.seedFor(try << 16)}}
}

// subtaskProbes restarts searches, each twice as long, until its meter stops. The first takes no leaps, so its plan is short.
type subtaskProbes struct{ seed uint64 }

func (b *subtaskProbes) Search(ctx context.Context, problem search.Problem) (search.Result, error) {
	budget := int64(firstSubtaskProbe)
	return retrying(forever, func(w worker, try int) (search.Result, error) {
		w.meter = w.meter.Limited(budget)
		defer w.meter.Flush()
		leaps := try%2 == 1
		result, err := gbfs.New(gbfs.Options{Novelty: true, Lookahead: leaps, Landmarks: leaps, Seed: b.seed}).Search(w.context(), problem)
		if errors.Is(err, limit.ErrBudget) && limit.From(ctx).Err() == nil {
			b.seed, budget, err = b.seed+1, max(2*budget, subtaskProbePerEffect*int64(problem.Task.NumEffects())), nil
		}
		return result, err
	})(worker{ctx, limit.From(ctx), new(progress.Gauge)})
}
