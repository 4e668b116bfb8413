package analysis

import (
	"math/bits"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// factSet is a set that is listed and emptied in time proportional to its size, however many facts
// the task has.
type factSet struct {
	bits    bitset.Set
	members []ground.Fact
}

func newFactSet(task *ground.Task) factSet { return factSet{bits: bitset.New(task.NumFacts())} }

func (s *factSet) has(f ground.Fact) bool { return s.bits.Has(int(f)) }

// first returns the first of the facts that is a member, or NoFact.
func (s *factSet) first(facts []ground.Fact) ground.Fact {
	for _, f := range facts {
		if s.has(f) {
			return f
		}
	}
	return ground.NoFact
}

func (s *factSet) hasAny(facts []ground.Fact) bool { return s.first(facts) != ground.NoFact }

func (s *factSet) add(facts ...ground.Fact) {
	for _, f := range facts {
		if s.bits.Insert(int(f)) {
			s.members = append(s.members, f)
		}
	}
}

// addAllBut adds the facts below n that are not in another set.
func (s *factSet) addAllBut(others bitset.Set, n int) {
	for i := range s.bits {
		for fresh := ^(others[i] | s.bits[i]); fresh != 0; fresh &= fresh - 1 {
			if f := 64*i + bits.TrailingZeros64(fresh); f < n {
				s.add(ground.Fact(f))
			}
		}
	}
}

// removeFunc removes the members that pass a test, and reports whether there were any. The test
// may call has, and sees each removal at once.
func (s *factSet) removeFunc(test func(ground.Fact) bool) bool {
	size := len(s.members)
	s.members = slices.DeleteFunc(s.members, func(f ground.Fact) bool {
		if test(f) {
			s.bits.Remove(int(f))
		}
		return !s.has(f)
	})
	return len(s.members) < size
}

func (s *factSet) clear() {
	bitset.RemoveAll(s.bits, s.members)
	s.members = s.members[:0]
}

// contains reports whether an ascending list holds a fact.
func contains(list []ground.Fact, f ground.Fact) bool {
	_, found := slices.BinarySearch(list, f)
	return found
}

// isSubset reports whether all of one ascending list is in another.
func isSubset(part, whole []ground.Fact) bool {
	for _, f := range whole {
		if len(part) > 0 && part[0] == f {
			part = part[1:]
		}
	}
	return len(part) == 0
}
