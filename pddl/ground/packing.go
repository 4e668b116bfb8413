package ground

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/internal/xslices"
)

// packing lays out the atoms of a state in few words. Atoms that exclude each other share a field,
// which holds the number of the true one from 1, or 0.
type packing struct {
	words   int
	codes   []code // by atom
	fields  []field
	atoms   packed.Lists[Fact] // by field
	fieldAt []int32            // by bit
}

// code is an atom's number at its place. XOR both adds and removes it.
type code struct {
	word  uint32
	value uint32
	shift uint8
}

type field struct{ shift, width uint8 }

func (t *Task) buildPacking() packing {
	p := packing{codes: make([]code, t.firstNegation)}
	covered := bitset.New(int(t.firstNegation))
	groups := xslices.Sequence[Group](t.NumGroups())
	slices.SortStableFunc(groups, func(a, b Group) int { return cmp.Compare(len(t.Group(b)), len(t.Group(a))) })
	var atoms []Fact
	// The first pass takes the groups that are still whole, so that few are split.
	for _, whole := range []bool{true, false} {
		for _, g := range groups {
			atoms = slices.DeleteFunc(append(atoms[:0], t.Group(g)...), func(f Fact) bool { return covered.Has(int(f)) })
			if len(atoms) > 1 && (!whole || 10*len(atoms) >= 9*len(t.Group(g))) {
				p.addField(atoms, covered)
			}
		}
	}
	for f := range t.firstNegation {
		if !covered.Has(int(f)) {
			p.addField([]Fact{f}, covered)
		}
	}
	p.words = bitset.Words(len(p.fieldAt))
	return p
}

func (p *packing) addField(atoms []Fact, covered bitset.Set) {
	width := bits.Len(uint(len(atoms)))
	for len(p.fieldAt)%64+width > 64 { // a field never spans two words
		p.fieldAt = append(p.fieldAt, 0)
	}
	word, shift := uint32(len(p.fieldAt)/64), uint8(len(p.fieldAt)%64)
	for range width {
		p.fieldAt = append(p.fieldAt, int32(len(p.fields)))
	}
	p.fields = append(p.fields, field{shift, uint8(width)})
	p.atoms.Append(atoms)
	for i, f := range atoms {
		p.codes[f] = code{word, uint32(i + 1), shift}
		covered.Add(int(f))
	}
}
