package lifted

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/hashing"
)

// Symmetry colours the objects so that those which the schemas, rules, goal and state treat alike have one colour.
// It refines colours by those of the neighbours (Weisfeiler and Leman, 1968). Objects of one colour can nearly always
// be swapped, perhaps along with others, but that is not proved. So a search that relies on it proves nothing.
type Symmetry struct {
	state     *State
	alike     []Object  // those that share their colour with another before the fluent atoms are looked at
	fixed     []uint64  // by object: that colour
	permanent []Literal // the static atoms and the goals that mention any of them

	colours, sums []uint64 // by object
	literals      []Literal
	slots         []uint64 // a hash table, for counting colours
}

const (
	// maxRounds bounds refinement, which would otherwise take a round for each link of a chain.
	maxRounds = 8
	// maxStaticDegree is how many static atoms for each object are worth a look in each state.
	maxStaticDegree = 8
	// goalTag tells a goal from a true atom. It is the sign bit, which a Literal leaves free.
	goalTag Literal = -1 << 31
)

// NewSymmetry looks at all that never changes in the state. Its result is worthless if the meter stops.
func (s *State) NewSymmetry() *Symmetry {
	n := s.task.NumObjects()
	y := &Symmetry{state: s, colours: make([]uint64, n), sums: make([]uint64, n)}
	for _, d := range s.task.domains {
		for _, o := range d.members {
			y.colours[o] += hashing.Mix(uint64(d.number))
		}
		s.meter.Charge(len(d.members))
	}
	for _, schema := range s.task.schemas {
		schema.Precondition.eachTerms(y.singleOutConstants)
		for i := range schema.Effects {
			schema.Effects[i].eachTerms(y.singleOutConstants)
		}
	}
	for p := range Predicate(len(s.task.predicates)) {
		if s.task.IsDerived(p) {
			for _, rule := range s.task.Changes(p, true) {
				rule.Schema.Precondition.eachTerms(y.singleOutConstants)
			}
		}
	}
	var static, goals []Literal
	for atom := range Atom(s.initial) {
		if s.task.IsStatic(s.Predicate(atom)) {
			static = append(static, atom.Literal(true))
		}
	}
	for _, l := range s.goal {
		goals = append(goals, l|goalTag)
	}
	for o := range Object(n) {
		y.alike = append(y.alike, o)
	}
	y.refine(slices.Concat(static, goals))
	y.dropSettled(static, goals)
	return y
}

// dropSettled leaves out of later refinements the objects that have a colour of their own, and the literals
// that mention no others.
func (y *Symmetry) dropSettled(static, goals []Literal) {
	meter, sharing := y.state.meter, map[uint64]int32{}
	for i := 0; i < len(y.colours) && meter.Spend(4*atomWork) == nil; i++ {
		sharing[y.colours[i]]++
	}
	isAlike := make([]bool, len(y.colours))
	y.alike = slices.DeleteFunc(y.alike, func(o Object) bool {
		isAlike[o] = sharing[y.colours[o]] > 1
		return !isAlike[o]
	})
	isSettled := func(l Literal) bool {
		return meter.Spend(2) != nil || !slices.ContainsFunc(y.arguments(l), func(o Object) bool { return isAlike[o] })
	}
	if static = slices.DeleteFunc(static, isSettled); len(static) > maxStaticDegree*len(y.alike) {
		static = nil
	}
	y.fixed, y.permanent = slices.Clone(y.colours), slices.Concat(static, slices.DeleteFunc(goals, isSettled))
}

// Trivial reports whether no two objects can have one colour in any state.
func (y *Symmetry) Trivial() bool { return len(y.alike) == 0 }

// Colour colours the objects for the state, whose true fluent atoms are given, without the derived ones. It returns a
// hash of the state that does not depend on which of the objects of one colour is which.
func (y *Symmetry) Colour(fluents []Atom) (signature uint64) {
	for _, o := range y.alike {
		y.colours[o] = y.fixed[o]
	}
	y.literals = append(y.literals[:0], y.permanent...)
	for _, atom := range fluents {
		y.literals = append(y.literals, atom.Literal(true))
	}
	return y.refine(y.literals)
}

func (y *Symmetry) arguments(l Literal) []Object { return y.state.Arguments((l &^ goalTag).Atom()) }

// singleOut gives an object a colour of its own.
func (y *Symmetry) singleOut(o Object) { y.colours[o] = hashing.Mix(^uint64(o)) }

func (y *Symmetry) singleOutConstants(terms []Term) {
	for _, term := range terms {
		if !term.IsVariable() {
			y.singleOut(term.Value(nil))
		}
	}
}

// refine splits the colours until they are stable, and returns a hash of the literals in terms of them.
func (y *Symmetry) refine(literals []Literal) (signature uint64) {
	for round, count := 0, 0; round < maxRounds; round++ {
		before := count
		if signature, count = y.recolour(literals), y.countColours(); count == before {
			return signature
		}
	}
	// What is left is the inside of long chains and grids, where neighbours look alike and are not.
	for _, l := range literals {
		arguments := y.arguments(l)
		for i, o := range arguments {
			if slices.ContainsFunc(arguments[:i], func(p Object) bool { return p != o && y.colours[p] == y.colours[o] }) {
				y.sums[o] = 1
			}
		}
		y.state.meter.Charge(2 + len(arguments))
	}
	for _, o := range y.alike {
		if y.sums[o] == 1 {
			y.singleOut(o)
		}
	}
	return y.recolour(literals)
}

// recolour is one round: each object's colour takes in the literals that it stands in, and its places there.
func (y *Symmetry) recolour(literals []Literal) (signature uint64) {
	s := y.state
	for _, o := range y.alike {
		y.sums[o] = 0
	}
	for _, l := range literals {
		arguments := y.arguments(l)
		if s.meter.Spend(2+len(arguments)) != nil {
			return 0
		}
		hash := hashing.Mix(uint64(s.Predicate((l&^goalTag).Atom()))<<32 | uint64(uint32(l&(goalTag|1))))
		for _, o := range arguments {
			hash = hashing.Mix(hash + y.colours[o])
		}
		for position, o := range arguments {
			y.sums[o] += hash * uint64(2*position+1)
		}
		signature += hash
	}
	for _, o := range y.alike {
		y.colours[o] = hashing.Mix(y.colours[o] + y.sums[o])
	}
	return signature
}

func (y *Symmetry) countColours() (count int) {
	size := 1
	for size < 2*len(y.alike) {
		size *= 2
	}
	y.slots = append(y.slots[:0], make([]uint64, size)...)
	for _, o := range y.alike {
		colour, mask := y.colours[o], uint64(size-1)
		i := colour & mask
		for y.slots[i] != 0 && y.slots[i] != colour {
			i = (i + 1) & mask
		}
		if y.slots[i] == 0 {
			y.slots[i], count = colour, count+1
		}
	}
	y.state.meter.Charge(3 * len(y.alike))
	return count
}

// hashOf extends a hash by the colours of the objects in some slots, and by where else the binding has them.
func (y *Symmetry) hashOf(hash uint64, slots []int, binding Binding) uint64 {
	for _, slot := range slots {
		hash = hashing.Mix(hash + y.colours[binding[slot]])
		for other, o := range binding {
			if o == binding[slot] {
				hash += hashing.Mix(uint64(other))
			}
		}
	}
	y.state.meter.Charge(len(slots) * (2 + len(binding)/4))
	return hash
}
