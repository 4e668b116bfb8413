package packed

import (
	"math/bits"
	"slices"
)

// ListSet numbers distinct lists from 0, in the order of their insertion.
type ListSet[T ~int32] struct {
	Lists[T]
	slots []int32 // a list's number plus one; 0 is empty
}

// NewListSet returns an empty set with room for about n short lists.
func NewListSet[T ~int32](n int) ListSet[T] {
	return ListSet[T]{Lists: NewLists[T](n, 3*n), slots: make([]int32, 2<<bits.Len(uint(n)))}
}

// Insert adds a copy of a list unless it is there already, and returns its number.
func (s *ListSet[T]) Insert(list []T) int {
	if 2*s.Len() >= len(s.slots) {
		s.slots = make([]int32, max(16, 2*len(s.slots)))
		for i := range s.Len() {
			*s.slot(s.At(i)) = int32(i + 1)
		}
	}
	slot := s.slot(list)
	if *slot == 0 {
		s.Append(list)
		*slot = int32(s.Len())
	}
	return int(*slot) - 1
}

// Find returns the number of a list, or -1.
func (s *ListSet[T]) Find(list []T) int { return int(*s.slot(list)) - 1 }

func (s *ListSet[T]) slot(list []T) *int32 {
	mask := uint64(len(s.slots) - 1)
	i := hashOf(list) & mask
	for s.slots[i] != 0 && !slices.Equal(s.At(int(s.slots[i])-1), list) {
		i = (i + 1) & mask
	}
	return &s.slots[i]
}

func hashOf[T ~int32](values []T) (hash uint64) {
	for _, value := range values {
		hash = (hash + uint64(value) + 1) * 0x9e3779b97f4a7c15
		hash ^= hash >> 29
	}
	return hash
}
