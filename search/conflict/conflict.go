// Package conflict narrows down, by short searches, why a ground task has no plan.
package conflict

import (
	"context"
	"errors"

	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/subset"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/gbfs"
)

const (
	// quickBudget is the work of the first search, which settles most tasks that people write by hand.
	quickBudget = 2 << 20
	// thoroughBudget is the work of pruning by mutexes, and of the search after it: about a tenth of a second each.
	thoroughBudget = 20 << 20
)

// mostSuspects bounds the goals that get a long search each.
const mostSuspects = 4

// Decide makes a bounded effort to find a plan or to prove that there is none.
func Decide(meter *limit.Meter, task *ground.Task) search.Outcome {
	if analysis.FindRing(meter, task) != nil {
		return search.Unsolvable
	}
	if outcome := searchFor(meter.Limited(quickBudget+16*int64(task.NumEffects())), task, guided); outcome != search.GaveUp {
		return outcome
	}
	if pruning, _ := analysis.PruneByMutexes(contextOf(meter.Limited(thoroughBudget/2)), task); pruning.Unsolvable {
		return search.Unsolvable
	}
	return searchFor(meter.Limited(thoroughBudget), task, guided)
}

// Guidance finds a plan sooner, and only slows a search that must see every state.
var (
	guided     = gbfs.Options{Supporters: heuristic.Easiest, Landmarks: true, Novelty: true, Lookahead: true}
	exhaustive = gbfs.Options{Supporters: heuristic.Easiest}
)

func searchFor(meter *limit.Meter, task *ground.Task, options gbfs.Options) search.Outcome {
	result, err := gbfs.New(options).Search(contextOf(meter), search.Problem{Task: task, Start: task.Initial(), Goal: task.Goal()})
	if err != nil {
		return search.GaveUp
	}
	return result.Outcome
}

// contextOf passes a meter, which already watches the caller's context.
func contextOf(meter *limit.Meter) context.Context {
	return limit.WithMeter(context.Background(), meter)
}

// Narrow returns some of the given goals, which are known never to hold together, that never do so either.
// If minimal is set, every part of those can be reached. Otherwise the effort did not suffice to know.
func Narrow(meter *limit.Meter, task *ground.Task, goals []ground.Fact) (conflict []ground.Fact, minimal bool) {
	minimal = true
	conflict = subset.Minimal(goals, func(some []ground.Fact) bool {
		outcome := search.GaveUp
		if meter.Err() == nil {
			part, err := task.ForGoals(meter, some)
			if _, unreachable := errors.AsType[*ground.UnsolvableError](err); unreachable {
				return true
			} else if err == nil {
				outcome = Decide(meter, part)
			}
		}
		minimal = minimal && outcome != search.GaveUp
		return outcome == search.Unsolvable
	})
	if minimal || len(conflict) > mostSuspects {
		return conflict, minimal
	}
	// One goal alone is the likeliest culprit, and harder to refute than it is with others that cut the search short.
	for i := range conflict {
		if part, err := task.ForGoals(meter, conflict[i:i+1]); err == nil && searchFor(meter, part, exhaustive) == search.Unsolvable {
			return conflict[i : i+1], true
		}
	}
	return conflict, false
}
