package lazy

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// noLiteral stands where there is no literal to name.
const noLiteral lifted.Literal = -1

// needs finds what every plan from the current state must do on its way to some targets.
//
// A false target is needed, and so is whatever all ways to a needed literal require. A true atom in a mutex
// group with a needed one is doomed, so its negation is needed.
type needs struct {
	state   *lifted.State
	meter   *limit.Meter
	mutexes *lifted.Mutexes
	excerpt *lifted.Excerpt // only for the kinds of atoms

	listOf   packed.Array[lifted.Literal, int32] // its list of requirements plus one, once that is known
	required packed.Lists[lifted.Atom]

	// Of the last analysis.
	needed   []lifted.Literal
	isNeeded packed.Array[lifted.Literal, bool]

	common, atoms, rivals []lifted.Atom // scratch
}

// requirements returns the atoms that all ways to make a literal true require, other than its own.
func (n *needs) requirements(l lifted.Literal) []lifted.Atom {
	if n.listOf.Get(l) == 0 {
		n.common = n.common[:0]
		n.state.EachWayTo(l, func(way lifted.Way) bool {
			if atoms := n.requiredBy(way, l.Atom()); len(n.common) == 0 {
				n.common = append(n.common, atoms...)
			} else {
				n.common = slices.DeleteFunc(n.common, func(a lifted.Atom) bool { return !slices.Contains(atoms, a) })
			}
			return len(n.common) > 0
		})
		n.required.Append(n.common)
		*n.listOf.At(l) = int32(n.required.Len())
	}
	return n.required.At(int(n.listOf[l] - 1))
}

func (n *needs) requiredBy(way lifted.Way, but lifted.Atom) []lifted.Atom {
	n.atoms = n.atoms[:0]
	for _, condition := range way.Conditions() {
		for i := range condition.Present {
			if p := &condition.Present[i]; !n.state.Task().IsStatic(p.Predicate()) {
				if atom := n.state.Instantiate(p, way.Binding); atom != lifted.NoAtom && atom != but {
					n.atoms = append(n.atoms, atom)
				}
			}
		}
	}
	return n.atoms
}

// analyze leaves what the targets need in n.needed, the targets first. It stops at the first atom that is
// needed and passes a test, and returns that.
func (n *needs) analyze(stopAt func(lifted.Atom) bool, targets ...lifted.Literal) lifted.Atom {
	for _, l := range n.needed {
		n.isNeeded[l] = false
	}
	n.needed = n.needed[:0]
	for _, l := range targets {
		n.need(l)
	}
	for next := 0; next < len(n.needed) && n.meter.Spend(16) == nil; next++ {
		l := n.needed[next]
		if l.Value() {
			n.rivals = n.mutexes.AppendRivals(n.rivals[:0], l.Atom())
			for _, rival := range n.rivals {
				n.need(rival.Literal(false))
			}
		}
		for _, atom := range n.requirements(l) {
			if n.need(atom.Literal(true)) && stopAt(atom) {
				return atom
			}
		}
	}
	return lifted.NoAtom
}

func (n *needs) need(l lifted.Literal) (isNew bool) {
	if isNew = !n.state.Holds(l) && !n.isNeeded.Get(l); isNew {
		*n.isNeeded.At(l), n.needed = true, append(n.needed, l)
	}
	return isNew
}

// deeper returns a literal to achieve before a target, or noLiteral if the target is near.
//
// It is near unless it needs two atoms of one kind at once. Only by such repeats can needs go on and on, as
// when clearing a block needs the one above it clear. So the analysis takes constant time.
func (n *needs) deeper(target lifted.Literal) lifted.Literal {
	repeats := func(atom lifted.Atom) bool {
		return slices.ContainsFunc(n.needed[:len(n.needed)-1], func(other lifted.Literal) bool {
			return n.excerpt.SameKind(other, atom.Literal(true)) && !n.mutexes.Exclude(other.Atom(), atom)
		}) || len(n.needed) > maxNearNeeds
	}
	if atom := n.analyze(repeats, target); atom != lifted.NoAtom {
		return atom.Literal(true)
	}
	return noLiteral
}

// maxNearNeeds bounds that analysis where each need excludes the one before, as along a one-way road.
const maxNearNeeds = 64

// doom holds the atoms of the initial state that every plan must destroy, for as long as they last. It sees
// what orderings cannot: a tower's base that still sits on a block which must move.
type doom struct {
	*needs
	isDoomed packed.Array[lifted.Atom, bool]
	awaited  packed.Array[lifted.Atom, lifted.Atom] // a doomed atom, plus one, whose removal requires this one
}

func findDoom(n *needs, goals []lifted.Literal) doom {
	d := doom{needs: n}
	n.analyze(func(lifted.Atom) bool { return false }, goals...)
	for _, l := range n.needed {
		if l.Value() {
			continue
		}
		*d.isDoomed.At(l.Atom()) = true
		for _, atom := range n.requirements(l) {
			if awaited := d.awaited.At(atom); *awaited == 0 {
				*awaited = l.Atom() + 1
			}
		}
	}
	return d
}

// prerequisite returns the removal of a doomed atom that could not be removed while a goal holds, or noLiteral.
func (d *doom) prerequisite(goal lifted.Literal) lifted.Literal {
	for _, atom := range d.requirements(goal) {
		victim := d.awaited.Get(atom) - 1
		if victim != lifted.NoAtom && d.isDoomed[victim] && goal.Value() && victim != goal.Atom() &&
			d.mutexes.Exclude(atom, goal.Atom()) && !d.mutexes.Exclude(victim, goal.Atom()) {
			return victim.Literal(false)
		}
	}
	return noLiteral
}
