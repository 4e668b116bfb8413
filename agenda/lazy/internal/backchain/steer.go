package backchain

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/lifted"
)

// contextDepth is how many steps above an item may steer its choice of objects.
const contextDepth = 4

// tryWanted goes on with the objects for which an item needs or adds an atom that the steps above it want too. Where an
// action is split into several schemas, all its parts are then about the same objects. It reports whether it has bound an
// open atom that nothing true fits.
func (c *Chainer) tryWanted(it item, open []generator) (isSettled bool) {
	for above, steps := it.subgoal, 0; steps < contextDepth && len(c.subgoals[above].waiting) > 0; steps++ {
		user := c.items[c.subgoals[above].waiting[0]]
		if above = user.subgoal; user.Schema == nil {
			continue
		}
		user.eachLiteral(func(wanted *lifted.Pattern, value bool) {
			c.meter.Charge(lookUpWork)
			if holds, isComplete := c.state.Test(wanted, user.Binding); value && isComplete && !holds {
				atom := c.state.Instantiate(wanted, user.Binding)
				c.tryAtom(it, it.Schema.Effects[0].Add, atom)
				for _, g := range open {
					isSettled = g.matches == 0 && c.tryAtom(it, []lifted.Pattern{*g.pattern}, atom) || isSettled
				}
			}
		})
	}
	return isSettled
}

// tryAtom goes on with each of some open patterns bound to an atom, and reports whether that suits the static conditions.
func (c *Chainer) tryAtom(it item, patterns []lifted.Pattern, atom lifted.Atom) (suits bool) {
	for i := range patterns {
		if patterns[i].Predicate() != c.state.Predicate(atom) {
			continue
		}
		next := it
		next.Binding = keep(&c.bindings, it.Binding)
		if it.Schema.Unify(&patterns[i], c.state.Arguments(atom), next.Binding) && !slices.Equal(next.Binding, it.Binding) {
			suits = c.advance(next) || suits
		}
	}
	return suits
}

// tryByproducts goes on with the atoms for a pattern that the steps for an item's other needs add anyway, such as the
// load of a truck once the parcel is in it. It reports whether any suits the static conditions.
func (c *Chainer) tryByproducts(it item, p *lifted.Pattern) (anySuits bool) {
	it.eachLiteral(func(other *lifted.Pattern, value bool) {
		atom := c.state.Instantiate(other, it.Binding)
		if atom == lifted.NoAtom || c.Support(atom.Literal(value)) == nil || !c.IsAction(c.Support(atom.Literal(value))) {
			return
		}
		support := *c.Support(atom.Literal(value))
		for i, added := range support.Way.Schema.Effects[0].Add {
			if added.Predicate() != p.Predicate() {
				continue
			}
			support.Literal = c.state.Instantiate(&support.Way.Schema.Effects[0].Add[i], support.Way.Binding).Literal(true)
			if !c.isMet(support.Literal) {
				c.record(support)
			}
			anySuits = !c.state.Holds(support.Literal) && c.tryAtom(it, []lifted.Pattern{*p}, support.Literal.Atom()) || anySuits
		}
	})
	return anySuits
}
