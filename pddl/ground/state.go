package ground

import (
	"math/bits"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
)

// State says which facts of a task hold, negations and derived facts included. Like a slice, a
// State refers to its storage: assigning one does not copy it.
type State struct{ facts bitset.Set }

// Holds reports whether a fact is true.
func (s State) Holds(f Fact) bool { return s.facts.Has(int(f)) }

// HoldsAll reports whether all the facts are true.
func (s State) HoldsAll(facts []Fact) bool {
	for _, f := range facts {
		if !s.Holds(f) {
			return false
		}
	}
	return true
}

// AppendFacts appends the true facts to list in ascending order.
func (s State) AppendFacts(list []Fact) []Fact { return bitset.AppendMembers(list, s.facts) }

// Equal reports whether two states of one task are the same.
func (s State) Equal(other State) bool { return slices.Equal(s.facts, other.facts) }

// Clone returns a copy with storage of its own.
func (s State) Clone() State { return State{slices.Clone(s.facts)} }

// CopyFrom overwrites s with another state of the same task.
func (s State) CopyFrom(other State) { copy(s.facts, other.facts) }

// AppendChanges appends, in ascending order, the facts on which two states of one task differ.
func (s State) AppendChanges(list []Fact, other State) []Fact {
	for i, word := range s.facts {
		for word ^= other.facts[i]; word != 0; word &= word - 1 {
			list = append(list, Fact(i*64+bits.TrailingZeros64(word)))
		}
	}
	return list
}

// Swap exchanges the truth of two facts. It is for the caller to see that the result is a state again, with
// its negations, derived facts and mutex groups in order.
func (s State) Swap(f, g Fact) {
	if held := s.Holds(f); held != s.Holds(g) {
		s.facts.Put(int(f), !held)
		s.facts.Put(int(g), held)
	}
}
