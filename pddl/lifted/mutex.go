package lifted

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// Mutexes knows groups of atoms of which no reachable state holds two. They are proved on the schemas.
type Mutexes struct {
	state   *State
	members [][]member // by predicate
	binding Binding
}

// A member is one predicate of an invariant.
type member struct {
	invariant int
	positions []int     // of the invariant's parameters
	patterns  []Pattern // of all members. Slots hold the parameters, and then what is left over
}

// FindMutexes returns the invariants that hold in the state, and that no action breaks.
func (s *State) FindMutexes() *Mutexes {
	t := s.task
	m := &Mutexes{state: s, members: make([][]member, len(t.predicates)), binding: make(Binding, maxArity+1)}
	fluent := func(p Predicate) bool { return !t.IsStatic(p) }
	schemas := make([]invariant.Schema, len(t.schemas))
	for i, schema := range t.schemas {
		schemas[i] = schema.forProof()
	}
	for number, guess := range invariant.GuessFrom(t.model, schemas, fluent) {
		if !guess.IsKeptBy(s.meter, schemas) || !s.respects(guess) {
			continue
		}
		patterns := make([]Pattern, len(guess))
		for i, part := range guess {
			terms := slices.Repeat([]Term{model.VariableTerm(len(part.Positions))}, t.predicates[part.Predicate].arity)
			for slot, position := range part.Positions {
				terms[position] = model.VariableTerm(slot)
			}
			patterns[i] = Pattern{predicate: part.Predicate, terms: terms, view: int(part.Predicate)}
			m.members[part.Predicate] = append(m.members[part.Predicate], member{number, part.Positions, patterns})
		}
	}
	return m
}

// Exclude reports whether two atoms are different members of one group.
func (m *Mutexes) Exclude(a, b Atom) bool {
	s := m.state
	for _, first := range m.members[s.Predicate(a)] {
		for _, second := range m.members[s.Predicate(b)] {
			if first.invariant == second.invariant && a != b && slices.EqualFunc(first.positions, second.positions, func(p, q int) bool {
				return s.Arguments(a)[p] == s.Arguments(b)[q]
			}) {
				return true
			}
		}
	}
	return false
}

// AppendRivals appends, for each group of a false atom, the atom that holds in its place, if there is one.
func (m *Mutexes) AppendRivals(list []Atom, a Atom) []Atom {
	s := m.state
	for _, member := range m.members[s.Predicate(a)] {
		binding := append(invariant.Pick(m.binding[:0], s.Arguments(a), member.positions), Unbound)
		s.meter.Charge(atomWork * len(member.patterns))
		for i := range member.patterns {
			if matches := s.Match(&member.patterns[i], binding); matches.Next() {
				list = append(list, matches.atom())
				break
			}
		}
	}
	return list
}
