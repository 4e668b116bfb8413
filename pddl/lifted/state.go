package lifted

import (
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
)

// Atom numbers the atoms that a State has met, from 0. The numbers mean nothing to another State.
type Atom int32

// NoAtom stands where there is no atom to name.
const NoAtom Atom = -1

// A Literal is an atom or its negation.
type Literal int32

// Literal returns the literal that gives the atom a truth value.
func (a Atom) Literal(value bool) Literal {
	if value {
		return Literal(2 * a)
	}
	return Literal(2*a + 1)
}

// Atom returns the atom of a literal.
func (l Literal) Atom() Atom { return Atom(l >> 1) }

// Value returns false for a negation.
func (l Literal) Value() bool { return l&1 == 0 }

// Not returns the opposite literal.
func (l Literal) Not() Literal { return l ^ 1 }

// A State is a set of true atoms, which is changed in place. Each change and each look-up takes time that
// does not depend on the size of the world. It serves one goroutine, and counts its work on that one's meter.
type State struct {
	task      *Task
	meter     *limit.Meter
	relations []relation // by predicate
	atoms     []atomRecord
	indexes   [][]*index // by view
	goal      []Literal
	initial   int // the atoms that hold initially come first

	verdicts  []verdict  // by derived atom
	fixpoints []fixpoint // by component; nil if nothing is derived

	tuple    []Object  // scratch
	pending  []Literal // scratch of Apply
	binding  Binding   // likewise
	bindings []Object  // a stack, for EachWay and EachFiring
}

// relation holds the atoms of one predicate, true or not.
type relation struct {
	arguments packed.Table[Object]
	atoms     []Atom // by row
	indexes   []*index
}

type atomRecord struct {
	row       int32
	predicate Predicate
	holds     bool // never for a derived atom, which has a verdict
	derived   bool
}

// atomWork is the work of looking an atom up, which is seldom in the cache.
const atomWork = 8

// NewState returns the initial state.
func (t *Task) NewState(meter *limit.Meter) (*State, error) {
	s := &State{task: t, meter: meter, relations: make([]relation, len(t.predicates)), indexes: make([][]*index, len(t.views))}
	for id, p := range t.predicates {
		s.relations[id].arguments = packed.NewTable[Object](p.arity, t.NumObjects())
		for i := 0; i < p.initial.Count && meter.Spend(2*atomWork) == nil; i++ {
			s.atoms[s.Intern(Predicate(id), p.initial.At(i))].holds = true
		}
	}
	for range t.components {
		s.fixpoints = append(s.fixpoints, fixpoint{epoch: 1, current: NoAtom})
	}
	s.initial = len(s.atoms)
	s.goal = make([]Literal, len(t.goal))
	for i, goal := range t.goal {
		s.goal[i] = s.Intern(goal.predicate, goal.arguments).Literal(!goal.negated)
	}
	return s, meter.Spend(2 * atomWork * len(t.goal))
}

// Task returns the task that this is a state of.
func (s *State) Task() *Task { return s.task }

// Goal returns the literals that a plan must make true, as they were written. They may repeat.
func (s *State) Goal() []Literal { return s.goal }

// NumAtoms returns how many atoms have a number.
func (s *State) NumAtoms() int { return len(s.atoms) }

// Intern returns an atom's number, and gives it one if it has none.
func (s *State) Intern(p Predicate, arguments []Object) Atom {
	r := &s.relations[p]
	row, isNew := r.arguments.Insert(arguments)
	if isNew {
		r.atoms = append(packed.Grow(r.atoms, 1), Atom(len(s.atoms)))
		s.atoms = append(packed.Grow(s.atoms, 1), atomRecord{row: int32(row), predicate: p, derived: s.task.predicates[p].derived})
	}
	return r.atoms[row]
}

// Find returns an atom's number, or NoAtom. An atom without a number is false, unless it is derived.
func (s *State) Find(p Predicate, arguments []Object) Atom {
	r := &s.relations[p]
	if row := r.arguments.Find(arguments); row >= 0 {
		return r.atoms[row]
	}
	return NoAtom
}

// Instantiate is Intern for a pattern. It returns NoAtom if a variable is unbound.
func (s *State) Instantiate(p *Pattern, binding Binding) Atom {
	var complete bool
	if s.tuple, complete = p.AppendArguments(s.tuple[:0], binding); !complete {
		return NoAtom
	}
	return s.Intern(p.predicate, s.tuple)
}

// Test reports whether a pattern is true, and if not, whether that is for want of a binding.
func (s *State) Test(p *Pattern, binding Binding) (holds, complete bool) {
	if s.tuple, complete = p.AppendArguments(s.tuple[:0], binding); !complete {
		return false, false
	}
	if p.derived {
		return s.derives(s.Intern(p.predicate, s.tuple)), true
	}
	atom := s.Find(p.predicate, s.tuple)
	return atom != NoAtom && s.atoms[atom].holds, true
}

// Predicate returns the predicate of an atom.
func (s *State) Predicate(a Atom) Predicate { return s.atoms[a].predicate }

// Arguments returns the objects of an atom.
func (s *State) Arguments(a Atom) []Object {
	record := &s.atoms[a]
	return s.relations[record.predicate].arguments.At(int(record.row))
}

// Holds reports whether a literal is true.
func (s *State) Holds(l Literal) bool {
	record := s.atoms[l.Atom()]
	return (record.holds || record.derived && s.derives(l.Atom())) == l.Value()
}

// Set makes a literal true that is not derived, and reports whether that is a change. It must not be called during
// a match.
func (s *State) Set(l Literal) (changed bool) {
	record := &s.atoms[l.Atom()]
	if record.holds == l.Value() {
		return false
	}
	record.holds = l.Value()
	r := &s.relations[record.predicate]
	for _, x := range r.indexes {
		x.update(record.row, r.arguments.At(int(record.row)), record.holds)
	}
	if s.fixpoints != nil {
		s.outdate(s.task.predicates[record.predicate].component)
	}
	return true
}

// Reset goes back to the initial state.
func (s *State) Reset() {
	for atom := range Atom(len(s.atoms)) {
		s.Set(atom.Literal(int(atom) < s.initial))
	}
}

// Undo takes back changes that were made in the given order.
func (s *State) Undo(changes []Literal) {
	for i := len(changes) - 1; i >= 0; i-- {
		s.Set(changes[i].Not())
	}
}
