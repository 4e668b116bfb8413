package engine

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

// subtaskDriver returns the driver of the agenda on subtasks.
func subtaskDriver(seed uint64) lazy.Driver {
	return lazy.Driver{Remember: true, Backend: &subtaskProbes{seed}}
}

// subtaskProbes restarts searches, each twice as long, until its meter stops. The first takes no leaps, so its plan is short.
type subtaskProbes struct{ seed uint64 }

func (b *subtaskProbes) Search(ctx context.Context, problem search.Problem) (result search.Result, err error) {
	var stats search.Stats
	budget := int64(firstSubtaskProbe)
	for try := 0; err == nil && result.Outcome == search.GaveUp; try++ {
		if try == triesBeforeSparing {
			result = b.spareGoals(ctx, budget, problem)
			if stats.Add(result.Stats); result.Outcome == search.Solved {
				break
			}
		}
		leaps := try%2 == 1
		result, err = searchFor(ctx, budget, gbfs.Options{Novelty: true, Lookahead: leaps, Landmarks: leaps, Seed: b.seed}, problem)
		if stats.Add(result.Stats); errors.Is(err, limit.ErrBudget) && limit.From(ctx).Err() == nil {
			b.seed, budget, err = b.seed+1, max(2*budget, subtaskProbePerEffect*int64(problem.Task.NumEffects())), nil
		}
	}
	result.Stats = stats
	return result, err
}

// searchFor runs one probe. Its estimates are not shown, since they say nothing about the whole task.
func searchFor(ctx context.Context, budget int64, options gbfs.Options, problem search.Problem) (search.Result, error) {
	meter := limit.From(ctx).Limited(budget)
	defer meter.Flush()
	return gbfs.New(options).Search(progress.With(limit.WithMeter(ctx, meter), new(progress.Gauge)), problem)
}

// spareGoals searches without the actions that undo a goal which holds. A relaxed plan gladly borrows a truck that is
// in its place, and the search is then stuck before a step that seems to lead away from the goal.
func (b *subtaskProbes) spareGoals(ctx context.Context, budget int64, problem search.Problem) search.Result {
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
	sub := task.Restrict(harmless, problem.Start, problem.Goal)
	// Any error but that of the budget also stops the next search.
	result, _ := searchFor(ctx, budget, gbfs.Options{Novelty: true, Seed: b.seed}, wholeProblem(sub.Task()))
	for i, a := range result.Plan {
		result.Plan[i] = sub.Original(a)
	}
	return result
}
