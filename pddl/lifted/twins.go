package lifted

import (
	"cmp"
	"slices"
)

// twins finds the objects that can be swapped without changing the schemas, the goal or the state (Fox and
// Long, 1999). Hashes propose them, and look-ups prove it.
//
// A ring gives each object the next lower one of its twins, and the lowest one the highest.
type twins struct {
	state      *State
	candidates []Object // those with a twin in all but the fluent atoms, class by class
	class      []uint64 // by object: the number of its class in all but the fluent atoms
	signature  []uint64 // by object
	ring       []Object
	sorted     []Object
	literals   []Literal
}

func newTwins(s *State) *twins {
	n := s.task.NumObjects()
	t := &twins{state: s, class: make([]uint64, n), signature: make([]uint64, n), ring: make([]Object, n)}
	for o := range Object(n) {
		t.candidates = append(t.candidates, o)
	}
	classes := uint64(1)
	for _, d := range s.task.domains {
		parts := map[uint64]uint64{}
		for _, o := range d.members {
			if parts[t.class[o]] == 0 {
				parts[t.class[o]], classes = classes, classes+1
			}
			t.class[o] = parts[t.class[o]]
		}
		_ = s.meter.Spend(atomWork * len(d.members)) // the meter keeps its error for the caller's loop
	}
	separateConstants := func(terms []Term) {
		for _, term := range terms {
			if !term.IsVariable() {
				t.class[term.Value(nil)], classes = classes, classes+1
			}
		}
	}
	for _, schema := range s.task.schemas {
		schema.Precondition.eachTerms(separateConstants)
		for i := range schema.Effects {
			schema.Effects[i].eachTerms(separateConstants)
		}
	}
	var static []Literal
	for atom, record := range s.atoms {
		if record.holds && s.task.IsStatic(record.predicate) {
			static = append(static, Atom(atom).Literal(true))
		}
	}
	t.keep(t.split(static, s.Holds))
	goal := slices.Compact(slices.Sorted(slices.Values(s.goal)))
	t.keep(t.split(goal, func(l Literal) bool {
		_, found := slices.BinarySearch(goal, l)
		return found
	}))
	return t
}

// keep makes the twins of a ring the classes that later splits start from.
func (t *twins) keep(ring []Object) {
	t.candidates = t.candidates[:0]
	for o, previous := range ring {
		if t.class[o] = uint64(o); int(previous) < o {
			t.class[o] = t.class[previous]
		}
		if int(previous) != o {
			t.candidates = append(t.candidates, Object(o))
		}
	}
}

// ringIn returns the ring for a state's true fluent atoms, or nil if it has no twins.
func (t *twins) ringIn(fluents []Atom) []Object {
	if len(t.candidates) == 0 {
		return nil
	}
	t.literals = t.literals[:0]
	for _, atom := range fluents {
		t.literals = append(t.literals, atom.Literal(true))
	}
	return t.split(t.literals, t.state.Holds)
}

// split returns the ring of the candidates of one class that also stand alike in a set of literals.
func (t *twins) split(literals []Literal, contains func(Literal) bool) []Object {
	s := t.state
	for o := range t.ring {
		t.ring[o], t.signature[o] = Object(o), 0
	}
	if len(t.candidates) == 0 || s.meter.Spend(len(t.ring)+24*len(t.candidates)) != nil {
		return nil
	}
	for _, l := range literals {
		arguments := s.Arguments(l.Atom())
		if s.meter.Spend(2+2*len(arguments)) != nil {
			return nil
		}
		for _, o := range arguments {
			t.signature[o] += contextHash(uint64(s.Predicate(l.Atom()))<<1|uint64(l&1), arguments, o)
		}
	}
	order := func(a, b Object) int {
		return cmp.Or(cmp.Compare(t.class[a], t.class[b]), cmp.Compare(t.signature[a], t.signature[b]))
	}
	t.sorted = append(t.sorted[:0], t.candidates...)
	slices.SortFunc(t.sorted, func(a, b Object) int { return cmp.Or(order(a, b), cmp.Compare(a, b)) })
	var lowest Object
	for i, o := range t.sorted {
		if i > 0 && order(lowest, o) == 0 {
			t.ring[o], t.ring[lowest] = t.sorted[i-1], o
		} else {
			lowest = o
		}
	}
	if slices.ContainsFunc(literals, func(l Literal) bool { return !t.passesOn(l, contains) }) {
		return nil
	}
	return t.ring
}

// contextHash is a hash of what a literal says about one of its arguments.
func contextHash(hash uint64, arguments []Object, self Object) uint64 {
	for _, o := range arguments {
		if o == self {
			o = Unbound
		}
		hash = (hash*0x9e3779b97f4a7c15 + uint64(o) + 2) * 0xbf58476d1ce4e5b9
		hash ^= hash >> 29
	}
	return hash
}

// passesOn reports whether what a literal says about each argument is also said about the next in its ring. If
// all literals do, the same is said about all objects of a ring.
func (t *twins) passesOn(l Literal, contains func(Literal) bool) bool {
	s := t.state
	arguments := s.Arguments(l.Atom())
	for _, o := range arguments {
		if t.ring[o] == o {
			continue
		}
		s.tuple = append(s.tuple[:0], arguments...)
		for i := range arguments {
			if arguments[i] == o {
				s.tuple[i] = t.ring[o]
			}
		}
		atom := s.Find(s.Predicate(l.Atom()), s.tuple)
		if s.meter.Spend(atomWork) != nil || slices.Contains(arguments, t.ring[o]) || atom == NoAtom || !contains(atom.Literal(l.Value())) {
			return false
		}
	}
	return true
}

// skipsTwin reports whether one of some slots has an object whose next lower twin the binding leaves unused.
func skipsTwin(ring []Object, slots []int, binding Binding) bool {
	for _, slot := range slots {
		if o := binding[slot]; ring[o] < o && !slices.Contains(binding, ring[o]) {
			return true
		}
	}
	return false
}
