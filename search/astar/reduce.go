package astar

import (
	"github.com/cairn-planner/cairn/analysis/plangraph"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/astar/internal/symmetry"
)

// A reduction is a task with less to search, whose cheapest plans are cheapest plans of the original.
type reduction struct {
	*ground.Subtask                  // nil if mutexes prove that there is no plan
	pairs           *plangraph.Pairs // of original facts; may be nil
	symmetries      *symmetry.Group  // may be nil
}

// reduce prunes by mutexes, and finds the symmetries of what is left. Where a budget ends or the meter stops, it
// makes do with what it has.
func reduce(meter *limit.Meter, task *ground.Task) reduction {
	pruning, _ := plangraph.Prune(meter.Limited(mutexBudget), task) // sound, whatever the error
	if pruning.Unsolvable {
		return reduction{}
	}
	sub := task.Restrict(bitset.AppendMembers([]ground.Action(nil), pruning.Usable), task.Initial(), task.Goal())
	return reduction{sub, pruning.Pairs, symmetry.Find(meter.Limited(symmetryBudget), sub.Task())}
}

// together reports whether two facts of the reduced task may both hold in a state of a plan.
func (r *reduction) together(f, g ground.Fact) bool {
	return r.pairs == nil || r.pairs.Has(r.OriginalFact(f), r.OriginalFact(g))
}
