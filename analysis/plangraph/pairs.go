// Package plangraph works out which pairs of facts can hold together: level by level for Graphplan,
// at level-off for the ordering of goals, and in both directions for the pruning of actions.
//
// Every answer errs on one side only. Two facts that are said to be mutually exclusive are so, in
// all of ADL; two that are not may still never hold together.
package plangraph

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// accepts is where facts change only by effects and rules, one action after another.
const accepts = feature.Classical

// ErrTooLarge is the error for a graph that would take more than maxBytes.
var ErrTooLarge = errors.New("the task is too large for a planning graph")

const maxBytes = 1 << 30

// Pairs is a symmetric relation with one row of bits for each literal: the literals that can hold
// together with it. A literal is in its own row if it can hold at all.
type Pairs struct {
	words int        // in a row
	bits  bitset.Set // a square, whose side is a multiple of 64
}

// reserve accounts for one more relation, unless the given number of them would be too large.
func reserve(meter *limit.Meter, literals, relations int) error {
	words := bitset.Words(literals)
	if size := int64(relations) * 512 * int64(words) * int64(words); size > maxBytes {
		return fmt.Errorf("%w: the mutexes of %d facts need %d MiB, and the limit is %d MiB",
			ErrTooLarge, literals-1, size>>20, maxBytes>>20)
	}
	return meter.Spend(64 * words * words)
}

func newPairs(literals int) *Pairs {
	words := bitset.Words(literals)
	return &Pairs{words: words, bits: make([]uint64, 64*words*words)}
}

// pairsOf returns all the pairs of a set's members.
func pairsOf(members bitset.Set) *Pairs {
	pairs := newPairs(64 * len(members))
	for f := range members.All {
		copy(pairs.Row(ground.Fact(f)), members)
	}
	return pairs
}

func (p *Pairs) clone() *Pairs { return &Pairs{words: p.words, bits: slices.Clone(p.bits)} }

// Row returns the literals that can hold together with f.
func (p *Pairs) Row(f ground.Fact) bitset.Set { return p.bits[int(f)*p.words:][:p.words] }

// Has reports whether two literals can hold together.
func (p *Pairs) Has(f, g ground.Fact) bool { return p.bits.Has(int(f)*p.words*64 + int(g)) }

// HasAll reports whether every two of the literals can hold together.
func (p *Pairs) HasAll(literals []ground.Fact) bool {
	for i, f := range literals {
		if !bitset.HasAll(p.Row(f), literals[i:]) {
			return false
		}
	}
	return true
}

// Conflict returns one of the literals that cannot hold, or else two that cannot hold together, or
// else nil.
func (p *Pairs) Conflict(literals []ground.Fact) []ground.Fact {
	for _, f := range literals {
		if !p.Has(f, f) {
			return []ground.Fact{f}
		}
	}
	for i, f := range literals {
		for _, g := range literals[i+1:] {
			if !p.Has(f, g) {
				return []ground.Fact{f, g}
			}
		}
	}
	return nil
}

// Beside makes a set that of the literals that exclude none of the given ones.
func (p *Pairs) Beside(set bitset.Set, literals []ground.Fact) {
	for i := range set {
		set[i] = ^uint64(0)
	}
	p.narrow(set, literals)
}

// narrow removes from a set the literals that exclude one of the given ones.
func (p *Pairs) narrow(set bitset.Set, literals []ground.Fact) {
	for _, f := range literals {
		set.And(p.Row(f))
	}
}

// transpose mirrors a square of 64 by 64 bits, by swapping ever smaller quarters.
func transpose(block *[64]uint64) {
	for width, mask := uint(32), uint64(1<<32-1); width > 0; width, mask = width/2, mask^mask<<(width/2) {
		for i := uint(0); i < 64; i = (i + width + 1) &^ width {
			upper, lower := &block[i%64], &block[(i+width)%64]
			swapped := (*upper>>(width%64) ^ *lower) & mask
			*upper ^= swapped << (width % 64)
			*lower ^= swapped
		}
	}
}
