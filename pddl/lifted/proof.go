package lifted

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// This file proves invariants on the schemas, by induction (Helmert, 2009).

// respects is the base case: the state holds at most one atom of each group.
func (s *State) respects(guess invariant.Invariant) bool {
	occupied := packed.NewTable[Object](len(guess[0].Positions), s.task.NumObjects())
	for _, part := range guess {
		r := &s.relations[part.Predicate]
		for row, atom := range r.atoms {
			if !s.atoms[atom].holds {
				continue
			}
			s.tuple = invariant.Pick(s.tuple[:0], r.arguments.At(row), part.Positions)
			if _, isNew := occupied.Insert(s.tuple); !isNew || s.meter.Spend(atomWork) != nil {
				return false
			}
		}
	}
	return true
}

// trades lists, by predicate, what each effect gives up for an atom that it adds.
func (t *Task) trades() [][]invariant.Trade {
	trades := make([][]invariant.Trade, len(t.predicates))
	for id, p := range t.predicates {
		for _, change := range p.adders {
			if !change.needs(change.Pattern) {
				trade := invariant.Trade{Added: change.Pattern.atom()}
				for _, consumed := range change.consumed() {
					trade.Consumed = append(trade.Consumed, consumed.atom())
				}
				trades[id] = append(trades[id], trade)
			}
		}
	}
	return trades
}

func (p *Pattern) atom() model.Atom { return model.Atom{Predicate: p.predicate, Terms: p.terms} }

func (c Change) needs(p *Pattern) bool {
	same := func(other Pattern) bool { return other.predicate == p.predicate && slices.Equal(other.terms, p.terms) }
	return slices.ContainsFunc(c.Schema.Precondition.Present, same) || slices.ContainsFunc(c.Effect.Condition.Present, same)
}

// consumed returns the atoms that are both needed and deleted whenever the change happens.
func (c Change) consumed() []Pattern {
	deleted := slices.Clone(c.Effect.Delete)
	if always := &c.Schema.Effects[0]; c.Effect != always {
		deleted = append(deleted, always.Delete...)
	}
	return slices.DeleteFunc(deleted, func(p Pattern) bool { return !c.needs(&p) })
}

// groupAtom is an atom of an invariant, split into the terms that name its group and the one left over.
type groupAtom struct {
	predicate  Predicate
	parameters []Term
	counted    []Term // at most one
}

func splitAtom(guess invariant.Invariant, p *Pattern) (atom groupAtom, isMember bool) {
	part, isMember := guess.Find(p.predicate)
	if !isMember {
		return atom, false
	}
	atom = groupAtom{predicate: p.predicate, parameters: invariant.Pick(nil, p.terms, guess[part].Positions)}
	for position, term := range p.terms {
		if !slices.Contains(guess[part].Positions, position) {
			atom.counted = append(atom.counted, term)
		}
	}
	return atom, true
}

// keeps is the step of the induction: each atom that the schema adds takes the place of one of its group, and
// it never adds two to one group.
func (s *Schema) keeps(guess invariant.Invariant) bool {
	var adds []Change
	for i := range s.Effects {
		for j := range s.Effects[i].Add {
			change := Change{s, &s.Effects[i], &s.Effects[i].Add[j]}
			added, isMember := splitAtom(guess, change.Pattern)
			if !isMember {
				continue
			}
			balanced := change.needs(change.Pattern) || slices.ContainsFunc(change.consumed(), func(p Pattern) bool {
				consumed, isMember := splitAtom(guess, &p)
				return isMember && slices.Equal(consumed.parameters, added.parameters)
			})
			// An add is also compared with itself, since a universal effect happens many times.
			adds = append(adds, change)
			if !balanced || slices.ContainsFunc(adds, func(other Change) bool { return mayCollide(guess, change, other) }) {
				return false
			}
		}
	}
	return true
}

// mayCollide reports whether two adds of one step may be different atoms of one group. It assumes that their
// groups are the same, and looks for a contradiction.
func mayCollide(guess invariant.Invariant, first, second Change) bool {
	u := unifier{schema: first.Schema, equals: map[Term]Term{}}
	var added [2]groupAtom
	var needed []groupAtom
	for side, change := range [2]Change{first, second} {
		rename := func(terms []Term) []Term { return u.rename(terms, change.Effect, side) }
		added[side], _ = splitAtom(guess, &Pattern{predicate: change.Pattern.predicate, terms: rename(change.Pattern.terms)})
		for _, condition := range change.Conditions() {
			for _, p := range condition.Present {
				if atom, isMember := splitAtom(guess, &Pattern{predicate: p.predicate, terms: rename(p.terms)}); isMember {
					needed = append(needed, atom)
				}
			}
			for _, pair := range condition.Distinct {
				u.distinct = append(u.distinct, [2]Term(rename(pair[:])))
			}
		}
	}
	for i, term := range added[0].parameters {
		if u.differ(term, added[1].parameters[i]) {
			return false
		}
		u.merge(term, added[1].parameters[i])
	}
	if added[0].predicate == added[1].predicate && slices.EqualFunc(added[0].counted, added[1].counted, u.same) {
		return false
	}
	// By the induction hypothesis, a step that needs two atoms of the group never applies.
	needed = slices.DeleteFunc(needed, func(atom groupAtom) bool { return !slices.EqualFunc(atom.parameters, added[0].parameters, u.same) })
	for i, a := range needed {
		for _, b := range needed[:i] {
			if a.predicate != b.predicate || len(a.counted) > 0 && u.differ(a.counted[0], b.counted[0]) {
				return false
			}
		}
	}
	return true
}

// unifier holds assumptions about which terms of a schema name the same object.
type unifier struct {
	schema   *Schema
	equals   map[Term]Term // towards a representative, which is an object if any of them is
	distinct [][2]Term
}

// rename gives each side its own copy of an effect's variables.
func (u *unifier) rename(terms []Term, e *Effect, side int) []Term {
	renamed := slices.Clone(terms)
	for i, term := range terms {
		if term.IsVariable() && slices.Contains(e.Condition.Variables, term.Slot()) {
			renamed[i] = model.VariableTerm(term.Slot() + side*len(u.schema.domains))
		}
	}
	return renamed
}

func (u *unifier) find(term Term) Term {
	if next, merged := u.equals[term]; merged {
		return u.find(next)
	}
	return term
}

func (u *unifier) merge(a, b Term) {
	if a, b = u.find(a), u.find(b); a != b {
		u.equals[min(a, b)] = max(a, b) // variables are negative
	}
}

func (u *unifier) same(a, b Term) bool { return u.find(a) == u.find(b) }

// differ reports whether two terms certainly name different objects.
func (u *unifier) differ(a, b Term) bool {
	if slices.ContainsFunc(u.distinct, func(pair [2]Term) bool {
		return u.same(pair[0], a) && u.same(pair[1], b) || u.same(pair[0], b) && u.same(pair[1], a)
	}) {
		return true
	}
	domain := func(variable Term) *Domain { return u.schema.domains[variable.Slot()%len(u.schema.domains)] }
	switch low, high := min(u.find(a), u.find(b)), max(u.find(a), u.find(b)); {
	case !low.IsVariable():
		return low != high
	case !high.IsVariable():
		return !domain(low).Has(high.Value(nil))
	default:
		return !slices.ContainsFunc(domain(low).members, domain(high).Has)
	}
}
