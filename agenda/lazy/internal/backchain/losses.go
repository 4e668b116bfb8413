package backchain

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/lifted"
)

// EachLoss visits the true literals that a way surely makes false, if it is taken with the state as it is.
func (c *Chainer) EachLoss(way lifted.Way, visit func(lifted.Literal)) {
	for i := range way.Schema.Effects {
		if e := &way.Schema.Effects[i]; i == 0 || e == way.Effect || c.happens(way, e) {
			c.eachLossBy(way, e, visit)
		}
	}
}

// happens reports whether the condition of an effect is bound, and holds.
func (c *Chainer) happens(way lifted.Way, e *lifted.Effect) bool {
	isUnbound := func(slot int) bool { return way.Binding[slot] == lifted.Unbound }
	return len(e.Condition.Variables) == 0 && !slices.ContainsFunc(way.Schema.Precondition.Variables, isUnbound) &&
		!c.state.Solve(way.Schema, &e.Condition, way.Binding, func() bool { return false })
}

func (c *Chainer) eachLossBy(way lifted.Way, e *lifted.Effect, visit func(lifted.Literal)) {
	c.meter.Charge(lookUpWork * len(e.Delete))
	for i := range e.Delete {
		p := &e.Delete[i]
		if holds, _ := c.state.Test(p, way.Binding); holds && !isAdded(way, p) {
			visit(c.state.Instantiate(p, way.Binding).Literal(true))
		}
	}
	for i := range e.Add {
		if p := &e.Add[i]; c.task.IsNegated(p.Predicate()) {
			if holds, isComplete := c.state.Test(p, way.Binding); isComplete && !holds {
				visit(c.state.Instantiate(p, way.Binding).Literal(false))
			}
		}
	}
}

// Deletes reports whether a support ends in a step that makes a literal false.
func (c *Chainer) Deletes(s *Support, l lifted.Literal) bool {
	return c.IsAction(s) && c.deletes(s.Way, l)
}

// deletes looks at a way's own effect, and at its action's unconditional one.
func (c *Chainer) deletes(way lifted.Way, l lifted.Literal) bool {
	isLiteral := func(p lifted.Pattern) bool {
		return p.Predicate() == c.state.Predicate(l.Atom()) && c.state.Instantiate(&p, way.Binding) == l.Atom()
	}
	return slices.ContainsFunc([]*lifted.Effect{&way.Schema.Effects[0], way.Effect}, func(e *lifted.Effect) bool {
		return l.Value() && slices.ContainsFunc(e.Delete, isLiteral) || !l.Value() && slices.ContainsFunc(e.Add, isLiteral)
	})
}

func isAdded(way lifted.Way, p *lifted.Pattern) bool {
	return way.Among(way.Schema.Effects[0].Add, p) || way.Among(way.Effect.Add, p)
}

func (c *Chainer) undoesProtected(way lifted.Way) (undoes bool) {
	if c.IsProtected != nil {
		c.EachLoss(way, func(l lifted.Literal) { undoes = undoes || c.IsProtected(l) })
	}
	return undoes
}
