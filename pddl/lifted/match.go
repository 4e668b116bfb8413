package lifted

import (
	"math/bits"

	"github.com/cairn-planner/cairn/internal/packed"
)

// An index chains the true atoms of a view that agree in some positions, oldest first. It is built
// when it is first asked, and kept up to date from then on.
type index struct {
	view   *view
	keyed  uint64 // a bit for each position in the key
	keys   packed.Table[Object]
	chains []chain // by key
	links  []link  // by row of the relation
	key    []Object
}

type (
	chain struct{ first, last, length int32 }
	link  struct{ previous, next int32 }
)

const noRow = -1

func (s *State) indexOn(viewNumber int, keyed uint64) *index {
	for _, x := range s.indexes[viewNumber] {
		if x.keyed == keyed {
			return x
		}
	}
	v := &s.task.views[viewNumber]
	r := &s.relations[v.predicate]
	x := &index{view: v, keyed: keyed, keys: packed.NewTable[Object](bits.OnesCount64(keyed), s.task.NumObjects())}
	x.links = make([]link, len(r.atoms))
	for row, atom := range r.atoms {
		if s.atoms[atom].holds {
			x.update(int32(row), r.arguments.At(row), true)
		}
	}
	s.meter.Charge(atomWork * len(r.atoms))
	s.indexes[viewNumber], r.indexes = append(s.indexes[viewNumber], x), append(r.indexes, x)
	return x
}

// update links an atom that has become true, or unlinks one that has become false.
func (x *index) update(row int32, arguments []Object, holds bool) {
	x.key = x.key[:0]
	for position, object := range arguments {
		if d := x.view.domains[position]; d != nil && !d.Has(object) {
			return
		}
		if x.keyed>>position&1 != 0 {
			x.key = append(x.key, object)
		}
	}
	number, isNew := x.keys.Insert(x.key)
	if isNew {
		x.chains = append(packed.Grow(x.chains, 1), chain{first: noRow, last: noRow})
	}
	c := &x.chains[number]
	if !holds {
		c.length--
		x.join(c, x.links[row].previous, x.links[row].next)
		return
	}
	if missing := int(row) + 1 - len(x.links); missing > 0 {
		x.links = packed.Grow(x.links, missing)[:row+1]
	}
	c.length++
	x.join(c, c.last, row)
	x.join(c, row, noRow)
}

// join makes two rows neighbours. Either may be an end of the chain.
func (x *index) join(c *chain, left, right int32) {
	if left == noRow {
		c.first = right
	} else {
		x.links[left].next = right
	}
	if right == noRow {
		c.last = left
	} else {
		x.links[right].previous = left
	}
}

// Matches walks through the true atoms that fit a pattern under a binding.
type Matches struct {
	relation *relation
	index    *index // nil if the pattern is bound completely
	terms    []Term
	binding  Binding
	free     uint64 // a bit for each position whose variable was unbound
	current  int32
	next     int32
	length   int32
}

// Match starts a walk. The pattern must be one that a condition wants present, or that an effect changes,
// and not derived.
func (s *State) Match(p *Pattern, binding Binding) Matches {
	m := Matches{relation: &s.relations[p.predicate], terms: p.terms, binding: binding, next: noRow}
	var keyed uint64
	key := s.tuple[:0]
	for position, term := range p.terms {
		if value := term.Value(binding); value == Unbound {
			m.free |= 1 << position
		} else {
			key, keyed = append(key, value), keyed|1<<position
		}
	}
	if s.tuple = key; m.free == 0 {
		if row := m.relation.arguments.Find(key); row >= 0 && s.atoms[m.relation.atoms[row]].holds {
			m.next, m.length = int32(row), 1
		}
		return m
	}
	m.index = s.indexOn(p.view, keyed)
	if number := m.index.keys.Find(key); number >= 0 {
		m.next, m.length = m.index.chains[number].first, m.index.chains[number].length
	}
	return m
}

// Len returns the number of matches, or more if an unbound variable stands twice in the pattern.
func (m *Matches) Len() int { return int(m.length) }

// Next binds the pattern's unbound variables to the next match. After the last it unbinds them again.
func (m *Matches) Next() bool {
	for m.Close(); m.next != noRow; m.Close() {
		if m.current, m.next = m.next, noRow; m.index != nil {
			m.next = m.index.links[m.current].next
		}
		if m.bind(m.relation.arguments.At(int(m.current))) {
			return true
		}
	}
	return false
}

// each walks on for as long as yield returns true, and reports whether it got to the end.
func (m *Matches) each(yield func() bool) bool {
	for m.Next() {
		if !yield() {
			m.Close()
			return false
		}
	}
	return true
}

func (m *Matches) bind(arguments []Object) bool {
	for free := m.free; free != 0; free &= free - 1 {
		position := bits.TrailingZeros64(free)
		value := &m.binding[m.terms[position].Slot()]
		if *value != Unbound && *value != arguments[position] {
			return false
		}
		*value = arguments[position]
	}
	return true
}

// atom returns the match that Next has found.
func (m *Matches) atom() Atom { return m.relation.atoms[m.current] }

// Close unbinds the variables, for a walk that is left early.
func (m *Matches) Close() {
	for free := m.free; free != 0; free &= free - 1 {
		m.binding[m.terms[bits.TrailingZeros64(free)].Slot()] = Unbound
	}
}
