// Package bitset has sets of small integers, with one bit for each.
package bitset

import "math/bits"

// Set holds one bit for each possible member. Operations on two sets need them equally long.
type Set []uint64

// Words returns the length of a Set that can hold 0 to n-1.
func Words(n int) int { return (n + 63) / 64 }

// New returns an empty set that can hold 0 to n-1.
func New(n int) Set { return make(Set, Words(n)) }

// Has reports whether i is a member.
func (s Set) Has(i int) bool { return s[uint(i)/64]&(1<<(uint(i)%64)) != 0 }

// Add makes i a member.
func (s Set) Add(i int) { s[uint(i)/64] |= 1 << (uint(i) % 64) }

// Remove takes i out.
func (s Set) Remove(i int) { s[uint(i)/64] &^= 1 << (uint(i) % 64) }

// Put makes i a member or takes it out.
func (s Set) Put(i int, member bool) {
	if member {
		s.Add(i)
	} else {
		s.Remove(i)
	}
}

// Insert makes i a member and reports whether it is new.
func (s Set) Insert(i int) bool {
	word, bit := &s[uint(i)/64], uint64(1)<<(uint(i)%64)
	isNew := *word&bit == 0
	*word |= bit
	return isNew
}

// Count returns the number of members.
func (s Set) Count() int {
	n := 0
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// Intersects reports whether two sets of one size have a member in common.
func (s Set) Intersects(other Set) bool {
	for i, word := range s {
		if word&other[i] != 0 {
			return true
		}
	}
	return false
}

// Or adds the members of other.
func (s Set) Or(other Set) {
	for i, word := range other[:len(s)] {
		s[i] |= word
	}
}

// And keeps only the members that other has too.
func (s Set) And(other Set) {
	other = other[:len(s)]
	for i := range s {
		s[i] &= other[i]
	}
}

// All iterates over the members in ascending order.
func (s Set) All(yield func(int) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(i*64 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// AppendMembers appends the members of s to list in ascending order.
func AppendMembers[T ~int32](list []T, s Set) []T {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			list = append(list, T(i*64+bits.TrailingZeros64(word)))
		}
	}
	return list
}

// RemoveFrom takes out first and everything above it.
func (s Set) RemoveFrom(first int) {
	if word := first / 64; word < len(s) {
		s[word] &= 1<<(uint(first)%64) - 1
		clear(s[word+1:])
	}
}

// Of returns a set that can hold 0 to n-1, with the given members.
func Of[T ~int32](n int, members []T) Set {
	s := New(n)
	AddAll(s, members)
	return s
}

// AddAll makes the items members.
func AddAll[T ~int32](s Set, items []T) {
	for _, item := range items {
		s.Add(int(item))
	}
}

// RemoveAll takes the items out.
func RemoveAll[T ~int32](s Set, items []T) {
	for _, item := range items {
		s.Remove(int(item))
	}
}

// HasAll reports whether all the items are members.
func HasAll[T ~int32](s Set, items []T) bool {
	for _, item := range items {
		if !s.Has(int(item)) {
			return false
		}
	}
	return true
}
