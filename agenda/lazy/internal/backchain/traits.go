package backchain

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/lifted"
)

// traits is what the rules say about a predicate.
type traits struct {
	isKnown     bool
	isStatic    bool // nothing changes it, or anything that it is derived from
	isLocal     bool
	isRecursive bool // to list its atoms may then take time in the size of the world
}

func (c *Chainer) isStatic(p *lifted.Pattern) bool { return c.traitsOf(p.Predicate()).isStatic }

// IsLocal reports whether a derived atom can be changed only by atoms about one of its own objects, if it has any.
func (c *Chainer) IsLocal(p lifted.Predicate) bool { return c.traitsOf(p).isLocal }

func (c *Chainer) traitsOf(p lifted.Predicate) traits {
	if !c.task.IsDerived(p) {
		return traits{isStatic: c.task.IsStatic(p)}
	}
	if t := c.traits.Get(p); t.isKnown {
		return t
	}
	t, isMet := traits{isKnown: true, isStatic: true, isLocal: true}, map[lifted.Predicate]bool{}
	for open := []lifted.Predicate{p}; len(open) > 0; open = open[1:] {
		for _, rule := range c.task.Changes(open[0], true) {
			c.meter.Charge(lookUpWork)
			(&item{Way: lifted.Way{Change: rule}}).eachLiteral(func(read *lifted.Pattern, _ bool) {
				isOfHead := func(term lifted.Term) bool { return slices.Contains(rule.Pattern.Terms(), term) }
				t.isLocal = t.isLocal && (c.task.IsStatic(read.Predicate()) || slices.ContainsFunc(read.Terms(), isOfHead))
				if q := read.Predicate(); !c.task.IsDerived(q) {
					t.isStatic = t.isStatic && c.task.IsStatic(q)
				} else if !isMet[q] {
					isMet[q], open = true, append(open, q)
				}
			})
		}
	}
	t.isRecursive, t.isLocal = isMet[p], t.isLocal && !isMet[p] || len(c.task.Changes(p, true)) == 0 || len(c.task.Changes(p, true)[0].Pattern.Terms()) == 0
	*c.traits.At(p) = t
	return t
}
