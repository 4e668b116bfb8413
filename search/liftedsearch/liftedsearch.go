// Package liftedsearch searches forward without grounding: successors come from joins on the state.
//
// Three best-first searches share one tree of states, and take turns by work, so that an estimate that is too dear
// on a task cannot starve the others. One counts the unmet goals, and two follow relaxed plans.
package liftedsearch

import (
	"errors"

	"github.com/cairn-planner/cairn/heuristic/liftedplan"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/search"
)

// Result is the answer of a search.
type Result struct {
	Outcome search.Outcome
	Plan    []lifted.Step
	Stats   search.Stats
}

// turnWork is the least work of a turn, which pays for moving the state to where the search left off.
const turnWork = 1 << 17

// world is what the searches share.
type world struct {
	*tree
	generator *lifted.Generator
	gauge     *progress.Gauge
	seed      uint64
	stats     search.Stats

	atoms   []lifted.Atom
	changes []lifted.Literal
}

// trueFluents lists the true atoms of the current state that are not static.
func (w *world) trueFluents() []lifted.Atom {
	w.atoms = bitset.AppendMembers(w.atoms[:0], w.fluents)
	_ = w.meter.Spend(len(w.fluents)/4 + len(w.atoms)/2) // the meter keeps its error for the search loop
	return w.atoms
}

// A strategy is one of the searches.
type strategy interface {
	// advance does a little work, and reports whether there are states left.
	advance() (bool, error)
}

// Search plans from the initial state to the goal. It is complete, and fails only with the meter's error.
// The statistics count even then.
func Search(meter *limit.Meter, gauge *progress.Gauge, task *lifted.Task, seed uint64) (Result, error) {
	state, err := task.NewState(meter)
	if err != nil {
		return Result{}, err
	}
	w := &world{tree: newTree(meter, state), generator: state.NewGenerator(), gauge: gauge, seed: seed}
	type runner struct {
		strategy
		spent int64
	}
	runners := []runner{{strategy: newGuided(w, true)}, {strategy: newGuided(w, false)}, {strategy: newWidth(w)}}
	for w.goal == noNode {
		next := 0
		for i := range runners {
			if runners[i].spent < runners[next].spent {
				next = i
			}
		}
		r, start, open := &runners[next], meter.Spent(), true
		for open && err == nil && w.goal == noNode && meter.Err() == nil && meter.Spent() < start+turnWork {
			open, err = r.advance()
		}
		r.spent += meter.Spent() - start
		switch {
		case meter.Err() != nil:
			return Result{Stats: w.stats}, meter.Err()
		case errors.Is(err, liftedplan.ErrTooLarge):
			runners, err = append(runners[:next], runners[next+1:]...), nil
		case !open && w.goal == noNode:
			return Result{Outcome: search.Unsolvable, Stats: w.stats}, nil
		}
	}
	return Result{search.Solved, w.planTo(w.goal), w.stats}, nil
}

// expand calls visit for the successors of the current state, with their changes in w.changes.
func (w *world) expand(visit func(id nodeID)) {
	w.stats.Expanded++
	each := func(step lifted.Step) bool {
		if w.changes = w.generator.AppendChanges(w.changes[:0], step); len(w.changes) > 0 {
			visit(w.child(step, w.changes))
		}
		return w.goal == noNode
	}
	w.generator.StepsUpToSymmetry(w.trueFluents(), each)
}

// A nodeSet grows as needed.
type nodeSet struct{ bitset.Set }

func (s *nodeSet) has(id nodeID) bool { return int(id) < 64*len(s.Set) && s.Has(int(id)) }

// insert adds a node and reports whether it is new.
func (s *nodeSet) insert(id nodeID) bool {
	for int(id) >= 64*len(s.Set) {
		s.Set = append(s.Set, 0)
	}
	return s.Insert(int(id))
}
