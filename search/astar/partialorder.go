package astar

import (
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/astar/internal/stubborn"
)

// partialOrderReduction uses stubborn sets while they pay. The zero value prunes nothing.
type partialOrderReduction struct {
	sets                 *stubborn.Pruner
	calls, given, pruned int
}

func (o *partialOrderReduction) prune(state ground.State, applicable []ground.Action) (kept []ground.Action, work int) {
	if o.sets == nil {
		return applicable, 0
	}
	kept, work = o.sets.Prune(state, applicable)
	o.calls, o.given, o.pruned = o.calls+1, o.given+len(applicable), o.pruned+len(applicable)-len(kept)
	if o.calls%stubbornTrial == 0 && o.pruned*stubbornShare < o.given {
		o.sets = nil
	}
	return kept, work
}
