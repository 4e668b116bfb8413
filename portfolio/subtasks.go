package portfolio

import (
	"context"
	"errors"

	"github.com/cairn-planner/cairn/agenda/lazy"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/ground"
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
		var spared search.Result
		if try == triesBeforeSparing {
			if spared = b.spareGoals(w, budget, problem); spared.Outcome == search.Solved {
				return spared, nil
			}
		}
		w.meter = w.meter.Limited(budget)
		defer w.meter.Flush()
		leaps := try%2 == 1
		result, err := gbfs.New(gbfs.Options{Novelty: true, Lookahead: leaps, Landmarks: leaps, Seed: b.seed}).Search(w.context(), problem)
		if errors.Is(err, limit.ErrBudget) && limit.From(ctx).Err() == nil {
			b.seed, budget, err = b.seed+1, max(2*budget, subtaskProbePerEffect*int64(problem.Task.NumEffects())), nil
		}
		result.Stats.Add(spared.Stats)
		return result, err
	})(worker{ctx, limit.From(ctx), new(progress.Gauge)})
}

// spareGoals searches without the actions that undo a goal which holds. A relaxed plan gladly borrows a truck that is
// in its place, and the search is then stuck before a step that seems to lead away from the goal.
func (b *subtaskProbes) spareGoals(w worker, budget int64, problem search.Problem) search.Result {
	task, isHarmful := problem.Task, bitset.New(problem.Task.NumActions())
	for _, goal := range problem.Goal {
		if problem.Start.Holds(goal) {
			for _, e := range task.Deleters(goal) {
				isHarmful.Add(int(task.ActionOf(e)))
			}
		}
	}
	var harmless []ground.Action
	for a := range ground.Action(task.NumActions()) {
		if !isHarmful.Has(int(a)) {
			harmless = append(harmless, a)
		}
	}
	if len(harmless) == task.NumActions() {
		return search.Result{}
	}
	w.meter = w.meter.Limited(budget)
	defer w.meter.Flush()
	sub := task.Restrict(harmless, problem.Start, problem.Goal)
	result, _ := wholeGoal(gbfs.New(gbfs.Options{Novelty: true, Seed: b.seed}), sub.Task())(w) // the next search meets any error but the budget's
	for i, a := range result.Plan {
		result.Plan[i] = sub.Original(a)
	}
	return result
}
