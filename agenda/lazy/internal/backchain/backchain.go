// Package backchain finds a relaxed plan for one literal by chaining back from it through the schemas. Variables
// are bound by joins with the state, so the work depends on the objects that the plan meets, and not on the world.
//
// It is resolution with tabling. Each subgoal is expanded once, the shallowest first, and the first support that is
// found for it stands. What holds now is preferred: a condition that true atoms meet is not also tried with false ones
// until all else has failed. That is a search by limited discrepancy.
package backchain

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// A Support says how a false literal can be made true, if nothing is ever lost.
type Support struct {
	Literal lifted.Literal
	// Way is the effect of an action, or a rule. It is zero for the negation of a derived atom, which needs every
	// instance of the rules to fail.
	Way lifted.Way
	// Needs are the literals that can change. Each of them holds, or has a support.
	Needs []lifted.Literal
	// Steps counts the actions in the whole plan, a shared one as often as it is needed. Depth is its longest chain.
	Steps, Depth int32

	furthest lifted.Literal // the deepest in the plan that lies on a one-way road, or noLiteral
}

// Outcome says how a search ended. None is a proof about the task.
type Outcome int

// The outcomes, from the best to the worst.
const (
	Found      Outcome = iota
	Unknown            // the budget ran out early
	Unlikely           // it ran out after the preferred ways had failed
	Impossible         // every way failed
)

// A Query is one search.
type Query struct {
	Goal lifted.Literal
	// Budget bounds the work, and Patience the part of it that comes after the preferred ways have failed.
	Budget, Patience int64
	// IsProtected, if set, names the true literals that no step may undo.
	IsProtected func(lifted.Literal) bool
	// Harm, if set, says how many steps it is worth to keep a true literal. The search then takes the least
	// harmful last step among those that need next to no preparation.
	Harm func(lifted.Literal) float64
	// Breadth, if set, is how many values a variable is tried with before that counts as a discrepancy.
	Breadth int
	// OneWay, if set, keeps a plan from fetching something from beyond the place where it is needed.
	OneWay OneWay
}

// OneWay knows the literals that never come back once they have been left, like places on a river or ticks of a clock.
type OneWay interface {
	Has(lifted.Literal) bool
	// IsPast reports whether a literal is one of them, and has been left.
	IsPast(lifted.Literal) bool
	// Excludes reports whether two of them lie on the same road.
	Excludes(a, b lifted.Literal) bool
}

// A Chainer serves one state. Supports are shared between its searches until Forget.
type Chainer struct {
	state  *lifted.State
	task   *lifted.Task
	meter  *limit.Meter
	traits packed.Array[lifted.Predicate, traits]
	ways   map[wayKey][]lifted.Change

	supportOf packed.Array[lifted.Literal, int32] // its place in supports, plus one
	supports  []Support
	needs     []lifted.Literal // of the supports
	objects   []lifted.Object  // likewise
	walks     int32            // through plans
	walkedIn  packed.Array[lifted.Literal, int32]

	search
}

// New returns a chainer for a state.
func New(meter *limit.Meter, state *lifted.State) *Chainer {
	c := &Chainer{state: state, task: state.Task(), meter: meter, ways: map[wayKey][]lifted.Change{}}
	c.patterns, c.visited = map[*lifted.Pattern]int32{}, map[uint64]bool{}
	return c
}

// Forget drops all supports. It must be called when the state has changed.
func (c *Chainer) Forget() {
	for i := range c.supports {
		c.supportOf[c.supports[i].Literal] = 0
	}
	c.supports, c.needs, c.objects = c.supports[:0], c.needs[:0], c.objects[:0]
}

// Support returns the support of a literal, or nil. It is valid until Forget.
func (c *Chainer) Support(l lifted.Literal) *Support {
	if place := c.supportOf.Get(l); place > 0 {
		return &c.supports[place-1]
	}
	return nil
}

// Distance says how far away a supported literal is: how far down a one-way road its plan goes, or else how deep that is.
func (c *Chainer) Distance(l lifted.Literal) int32 {
	s := c.Support(l)
	if s.furthest != noLiteral {
		return c.Support(s.furthest).Depth
	}
	return s.Depth
}

// IsAction reports whether a support ends in a step, and not in a rule.
func (c *Chainer) IsAction(s *Support) bool {
	return !c.task.IsDerived(c.state.Predicate(s.Literal.Atom()))
}

func (c *Chainer) isMet(l lifted.Literal) bool { return c.supportOf.Get(l) > 0 || c.state.Holds(l) }

// draft returns the support that a finished item gives a literal. It is in scratch memory.
func (c *Chainer) draft(l lifted.Literal, it *item) Support {
	s := Support{Literal: l, Way: it.Way, Needs: it.todo}
	if it.Schema != nil {
		s.Needs = c.scratch[:0]
		it.eachLiteral(func(p *lifted.Pattern, value bool) {
			if !c.isStatic(p) {
				s.Needs = append(s.Needs, c.state.Instantiate(p, it.Binding).Literal(value))
			}
		})
		c.scratch = s.Needs
	}
	const most = 1 << 29 // shared steps may add up exponentially
	for _, need := range s.Needs {
		if below := c.Support(need); below != nil {
			s.Steps, s.Depth = min(s.Steps+below.Steps, most), max(s.Depth, below.Depth)
		}
	}
	if c.IsAction(&s) {
		s.Steps, s.Depth = s.Steps+1, s.Depth+1
	}
	return s
}

// overshoots reports whether the plan for one need of a support goes down a one-way road, past another need. Otherwise
// it notes the furthest point that the support goes to.
func (c *Chainer) overshoots(s *Support) bool {
	if s.furthest = noLiteral; c.OneWay == nil {
		return false
	}
	depth := func(l lifted.Literal) int32 {
		if l == noLiteral || c.Support(l) == nil {
			return 0
		}
		return c.Support(l).Depth
	}
	for _, need := range s.Needs {
		if below := c.Support(need); below != nil && depth(below.furthest) > depth(s.furthest) {
			s.furthest = below.furthest
		}
	}
	if c.IsAction(s) && s.furthest != noLiteral && slices.ContainsFunc(s.Needs, func(need lifted.Literal) bool {
		return depth(need) < depth(s.furthest) && c.OneWay.Has(need) && c.OneWay.Excludes(need, s.furthest)
	}) {
		return true
	}
	if c.OneWay.Has(s.Literal) {
		s.furthest = s.Literal
	}
	return false
}

// keep returns a copy of some items that lies in an arena.
func keep[T any](arena *[]T, items []T) []T {
	*arena = append(*arena, items...)
	return (*arena)[len(*arena)-len(items) : len(*arena) : len(*arena)]
}
