// Package liftedsearch searches forward without grounding: successors come from joins on the state.
//
// Four searches share one tree of states, and take turns by work, so that an estimate that is too dear on a task
// cannot starve the others. Two follow relaxed plans, one is a width search, and one spreads out from new atoms.
package liftedsearch

import (
	"github.com/cairn-planner/cairn/heuristic/liftedplan"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// accepts is where the atoms that steps have changed decide all that holds in a state.
const accepts = feature.Classical

// Result is the answer of a search.
type Result struct {
	Outcome search.Outcome
	Plan    []lifted.Step
	Stats   search.Stats
}

// A strategy is one of the searches.
type strategy interface {
	// advance does a little work. Its answer means nothing if the meter has stopped.
	advance() status
}

type status int

const (
	running   status = iota
	gaveUp           // the strategy has nothing more to try
	exhausted        // it has seen every state from which there may be a plan
)

// A runner is a strategy with its part of the work.
type runner struct {
	strategy
	share      float64
	hasGivenUp bool
}

// newRunners gives most to the full relaxation, which solves most tasks where it fits into memory.
// The last strategy never gives up.
func newRunners(w *world) []*runner {
	return []*runner{
		{strategy: newWidth(w), share: 1},
		{strategy: newGuided(w, liftedplan.Unary), share: 1},
		{strategy: newGuided(w, liftedplan.Full), share: 2},
		{strategy: newExplorer(w), share: 1},
	}
}

// turnWork is the least work of a turn, which pays for moving the state to where the strategy left off.
const turnWork = 1 << 17

// Search plans from the initial state to the goal. It gives up at once on a task with features that it
// does not accept. Otherwise it is complete, and fails only with the meter's error.
// The statistics count even then. A seed other than 0 varies the order of the successors.
func Search(meter *limit.Meter, gauge *progress.Gauge, task *lifted.Task, seed uint64) (Result, error) {
	return searchWith(meter, gauge, task, seed, newRunners)
}

func searchWith(meter *limit.Meter, gauge *progress.Gauge, task *lifted.Task, seed uint64, runners func(*world) []*runner) (Result, error) {
	if !task.Features().Within(accepts) {
		return Result{Outcome: search.GaveUp}, nil
	}
	state, err := task.NewState(meter)
	if err != nil {
		return Result{}, err
	}
	w := newWorld(meter, gauge, state, seed)
	end := w.takeTurns(runners(w))
	if !w.isOver() && w.pruning.leftOut {
		// Symmetry is only guessed, so it must have no part in a proof.
		w.pruning = symmetryPruning{}
		end = w.takeTurns(runners(w))
	}
	switch {
	case meter.Err() != nil:
		return Result{Stats: w.stats}, meter.Err()
	case w.goal != noNode:
		return Result{search.Solved, w.planTo(w.goal), w.stats}, nil
	case end == exhausted:
		return Result{Outcome: search.Unsolvable, Stats: w.stats}, nil
	}
	return Result{Outcome: search.GaveUp, Stats: w.stats}, nil
}

// takeTurns runs whichever strategy is furthest behind its share, until the search is over or none can go on.
func (w *world) takeTurns(runners []*runner) status {
	turns := make(space.Alternation, len(runners))
	for !w.isOver() {
		i := turns.Next(func(i int) bool { return !runners[i].hasGivenUp })
		if i < 0 {
			break
		}
		start, now := w.meter.Spent(), running
		for now == running && !w.isOver() && w.meter.Spent() < start+turnWork {
			now = runners[i].advance()
		}
		if now == exhausted {
			return exhausted
		}
		turns[i] += float64(w.meter.Spent()-start) / runners[i].share
		runners[i].hasGivenUp = now == gaveUp
	}
	return gaveUp
}
