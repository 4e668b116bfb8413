package lazy

import (
	"cmp"
	"math"
	"slices"

	"github.com/cairn-planner/cairn/pddl/lifted"
)

// maxOrderedKinds bounds the kinds of goal in an entry that are ordered among themselves.
const maxOrderedKinds = 12

// putToolsLast orders the goals of an entry by kind. One kind comes before another if the actions that serve it
// undo goals of the other: parcels go before the trucks that carry them. Where that holds both ways, the kind that
// needs more help comes first: trucks before their drivers, who can walk.
func (r *run) putToolsLast(entry []lifted.Literal) {
	var kinds []lifted.Literal
	kindOf := func(goal lifted.Literal) int {
		return slices.IndexFunc(kinds, func(other lifted.Literal) bool { return r.excerpt.SameKind(goal, other) })
	}
	for _, goal := range entry {
		if kindOf(goal) < 0 {
			if kinds = append(kinds, goal); len(kinds) > maxOrderedKinds {
				return
			}
		}
	}
	if len(kinds) <= 1 {
		return
	}
	predecessors := make([]int, len(kinds))
	for _, a := range kinds {
		for i, b := range kinds {
			if a != b && r.disturbs(a, b) && (!r.disturbs(b, a) || r.fewestNeeds(a) > r.fewestNeeds(b)) {
				predecessors[i]++
			}
		}
	}
	slices.SortStableFunc(entry, func(a, b lifted.Literal) int { return cmp.Compare(predecessors[kindOf(a)], predecessors[kindOf(b)]) })
}

// disturbs reports whether an effect that may serve one literal may undo another.
func (r *run) disturbs(served, undone lifted.Literal) bool {
	effects, atom := r.selector.chainFrom(served).effects, undone.Atom()
	return slices.ContainsFunc(r.state.Task().Changes(r.state.Predicate(atom), !undone.Value()), func(c lifted.Change) bool {
		return effects[c.Effect] && c.Schema.Unify(c.Pattern, r.state.Arguments(atom), c.Schema.Unbound(nil))
	})
}

// fewestNeeds returns how many atoms that can change the simplest way to a literal requires.
func (r *run) fewestNeeds(l lifted.Literal) int {
	fewest := math.MaxInt
	r.state.EachWayTo(l, func(way lifted.Way) bool {
		needs := 0
		for _, p := range way.Schema.Precondition.Present {
			if !r.state.Task().IsStatic(p.Predicate()) {
				needs++
			}
		}
		fewest = min(fewest, needs)
		return true
	})
	return fewest
}
