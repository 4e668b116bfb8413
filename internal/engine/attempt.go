package engine

import (
	"context"
	"errors"
	"math"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// An attempt is a strategy's whole run, or a part of it.
type attempt func(worker) (Answer, error)

// worker is what a running strategy counts its work on, and shows its progress on.
type worker struct {
	ctx   context.Context
	meter *limit.Meter
	gauge *progress.Gauge
	pace  *pace
	stats *search.Stats
}

// context packs a worker for a back end or a driver, whose signatures have room for nothing else.
func (w worker) context() context.Context {
	return progress.With(limit.WithMeter(w.ctx, w.meter), w.gauge)
}

// conclude counts a search for the whole goal of a task, and returns its answer.
func (w worker) conclude(task *ground.Task, result search.Result, err error) (Answer, error) {
	if w.stats.Add(result.Stats); err != nil {
		return Answer{}, err
	}
	return answerOf(task, result), nil
}

// wholeGoal runs a back end without the agenda.
func wholeGoal(backend search.Backend, task *ground.Task) attempt {
	return func(w worker) (Answer, error) {
		result, err := backend.Search(w.context(), wholeProblem(task))
		return w.conclude(task, result, err)
	}
}

func wholeProblem(task *ground.Task) search.Problem {
	return search.Problem{Task: task, Start: task.Initial(), Goal: task.Goal()}
}

func (e *Engine) seedFor(try int) uint64 { return e.settings.Seed<<32 + uint64(try) }

const forever = math.MaxInt

// retrying repeats a search for as long as it gives up, up to a number of tries.
func retrying(tries int, run func(w worker, try int) (Answer, error)) attempt {
	return func(w worker) (answer Answer, err error) {
		for try := 0; try < tries && err == nil && answer.IsEmpty(); try++ {
			answer, err = run(w, try)
		}
		return answer, err
	}
}

// restartingIfShort repeats a search whenever it has to give up its memory, which it does after some shortages.
func restartingIfShort(shortages int64, run func(w worker, try int) (Answer, error)) attempt {
	return retrying(forever, func(w worker, try int) (Answer, error) {
		w.meter = w.meter.UntilShortage(w.ctx, shortages)
		answer, err := run(w, try)
		return answer, ignoring(err, limit.ErrShortage)
	})
}

// ignoring returns nil for an error that only means that a try has given up.
func ignoring(err, harmless error) error {
	if errors.Is(err, harmless) {
		return nil
	}
	return err
}

var errStalled = errors.New("no progress")

// untilStalled gives up an attempt that has gone without a better estimate for a share of what it took
// to get there, and for some patience beyond.
func untilStalled(w worker, patience int64, run attempt) (Answer, error) {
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
	answer, err := run(w)
	return answer, ignoring(ignoring(err, errStalled), limit.ErrShortage)
}
