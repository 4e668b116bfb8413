package invariant

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// proofWork is the work of checking one guess against a schema of the usual size.
const proofWork = 1000

// IsKeptBy is the step of a proof by induction (Helmert, 2009): each atom that a schema adds takes the place
// of one of its group, and it never adds two to one group. The initial state is for the caller to check.
func (inv Invariant) IsKeptBy(meter *limit.Meter, schemas []Schema) bool {
	for i := range schemas {
		if meter.Spend(proofWork) != nil || !schemas[i].keeps(inv) {
			return false
		}
	}
	return true
}

func (s *Schema) keeps(inv Invariant) bool {
	var members []*Addition
	for i := range s.Additions {
		a := &s.Additions[i]
		if _, isMember := inv.Find(a.Added.Predicate); !isMember {
			continue
		}
		// An add is also compared with itself, since a universal effect happens many times.
		members = append(members, a)
		if !a.IsBalanced(inv) || slices.ContainsFunc(members, func(other *Addition) bool { return s.mayCollide(inv, a, other) }) {
			return false
		}
	}
	return true
}

// IsBalanced reports whether the added atom was true already, or takes the place of another in its group.
func (a *Addition) IsBalanced(inv Invariant) bool {
	return a.Needs(a.Added) || slices.ContainsFunc(a.Consumed, func(atom model.Atom) bool { return inv.ShareGroup(a.Added, atom) })
}

// ShareGroup reports whether two atoms are in one group of the invariant, whatever their variables stand for.
func (inv Invariant) ShareGroup(a, b model.Atom) bool {
	first, hasFirst := inv.Find(a.Predicate)
	second, hasSecond := inv.Find(b.Predicate)
	return hasFirst && hasSecond && slices.EqualFunc(inv[first].Positions, inv[second].Positions, func(p, q int) bool { return a.Terms[p] == b.Terms[q] })
}

// Key returns the terms that say which group of an invariant an atom is in, and whether it is in any.
func (inv Invariant) Key(atom model.Atom) ([]model.Term, bool) {
	part, found := inv.Find(atom.Predicate)
	if !found {
		return nil, false
	}
	return Pick(nil, atom.Terms, inv[part].Positions), true
}

// groupAtom is an atom of an invariant, split into the terms that name its group and those left over.
type groupAtom struct {
	predicate  model.PredicateID
	parameters []model.Term
	counted    []model.Term
}

func (part Part) split(terms []model.Term) groupAtom {
	atom := groupAtom{predicate: part.Predicate, parameters: Pick(nil, terms, part.Positions)}
	for position, term := range terms {
		if !slices.Contains(part.Positions, position) {
			atom.counted = append(atom.counted, term)
		}
	}
	return atom
}

// mayCollide reports whether two adds of one step may be different atoms of one group. It assumes that their
// groups are the same, and looks for a contradiction.
func (s *Schema) mayCollide(inv Invariant, first, second *Addition) bool {
	u := unifier{schema: s, equals: map[model.Term]model.Term{}}
	var added, needed []groupAtom
	for side, a := range [2]*Addition{first, second} {
		appendMembers := func(list []groupAtom, atoms ...model.Atom) []groupAtom {
			for _, atom := range atoms {
				if part, isMember := inv.Find(atom.Predicate); isMember {
					list = append(list, inv[part].split(u.rename(atom.Terms, a, side)))
				}
			}
			return list
		}
		added, needed = appendMembers(added, a.Added), appendMembers(needed, a.Needed...)
		for _, pair := range a.Distinct {
			u.distinct = append(u.distinct, [2]model.Term(u.rename(pair[:], a, side)))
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
	equals   map[model.Term]model.Term // towards a representative, which is an object if any of them is
	distinct [][2]model.Term
}

// rename gives each side its own copy of an effect's variables.
func (u *unifier) rename(terms []model.Term, a *Addition, side int) []model.Term {
	renamed := slices.Clone(terms)
	for i, term := range terms {
		if term.IsVariable() && slices.Contains(a.Quantified, term.Slot()) {
			renamed[i] = model.VariableTerm(term.Slot() + side*u.schema.Slots)
		}
	}
	return renamed
}

func (u *unifier) find(term model.Term) model.Term {
	if next, merged := u.equals[term]; merged {
		return u.find(next)
	}
	return term
}

func (u *unifier) merge(a, b model.Term) {
	if a, b = u.find(a), u.find(b); a != b {
		u.equals[min(a, b)] = max(a, b) // variables are negative
	}
}

func (u *unifier) same(a, b model.Term) bool { return u.find(a) == u.find(b) }

// differ reports whether two terms certainly name different objects.
func (u *unifier) differ(a, b model.Term) bool {
	if slices.ContainsFunc(u.distinct, func(pair [2]model.Term) bool {
		return u.same(pair[0], a) && u.same(pair[1], b) || u.same(pair[0], b) && u.same(pair[1], a)
	}) {
		return true
	}
	low, high := min(u.find(a), u.find(b)), max(u.find(a), u.find(b))
	if !low.IsVariable() {
		return low != high
	}
	if high.IsVariable() {
		high = model.VariableTerm(high.Slot() % u.schema.Slots)
	}
	return u.schema.Disjoint != nil && u.schema.Disjoint(low.Slot()%u.schema.Slots, high)
}
