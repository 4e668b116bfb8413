package liftedsearch

import (
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

const noveltyBits = 1 << 24

// novelty remembers which atoms, and which pairs of them, steps have made true in each class of states. It keeps
// hashes in a table of fixed size: a collision only makes a state wait.
type novelty struct{ seen bitset.Set }

// of returns 0 if some changes add a new atom, 1 if they make a new pair with one of the others, and else 2.
func (n *novelty) of(w *world, class int, changes []lifted.Literal, others []lifted.Atom) int {
	if n.seen == nil {
		n.seen = bitset.New(int(noveltyBits))
	}
	rank := 2
	for _, l := range changes {
		if !l.Value() {
			continue
		}
		base := mix(uint64(class)<<32 | uint64(l))
		if n.seen.Insert(int(base & (noveltyBits - 1))) {
			rank = 0
		}
		for _, a := range others {
			if n.seen.Insert(int((base + 1 + uint64(a)) & (noveltyBits - 1))) {
				rank = min(rank, 1)
			}
		}
		_ = w.meter.Spend(6 + len(others)/2) // the meter keeps its error for the search loop
	}
	return rank
}
