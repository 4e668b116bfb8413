package liftedsearch

import (
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/hashing"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// A rank says how novel a state is.
type rank int

const (
	newAtom rank = iota
	newPair
	notNovel
)

// The sizes of the tables, as powers of two: few collisions in seconds of search, and still in the cache.
const atomBits, pairBits = 22, 24

// novelty remembers features of states and steps, such as the atoms made true in a class of states. It keeps
// their hashes in a table of fixed size. A collision makes a state look less novel, which no proof rests on.
type novelty struct {
	meter *limit.Meter
	seen  bitset.Set
	mask  uint64
}

func newNovelty(meter *limit.Meter, bits int) novelty {
	return novelty{meter, bitset.New(1 << bits), 1<<bits - 1}
}

// insert records a hash, and reports whether it is new.
func (n *novelty) insert(hash uint64) bool { return n.seen.Insert(int(hash & n.mask)) }

// rank records the atoms that some changes add, and their pairs with the other atoms.
func (n *novelty) rank(class int, changes []lifted.Literal, others []lifted.Atom) rank {
	best := notNovel
	for _, l := range changes {
		if !l.Value() || n.meter.Spend(4+len(others)/2) != nil {
			continue
		}
		hash := hashOf(class, l)
		if n.insert(hash) {
			best = newAtom
		}
		for _, a := range others {
			if n.insert(hash + 1 + uint64(a)) { // an atom's pairs lie together, in few cache lines
				best = min(best, newPair)
			}
		}
	}
	return best
}

func hashOf[A, B ~int | ~int32](a A, b B) uint64 { return hashing.Mix(uint64(a)<<32 | uint64(b)) }
