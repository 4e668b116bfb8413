package liftedplan

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// A negative condition on a static atom is tested. Any other is an assumption: a fact that is always at hand, so that
// it causes no dead end. Only a plan that rests on a false assumption pays for it (see mend.go).

// formulas are the features whose meaning lies largely in negative conditions: "imply" negates its premise, and "forall"
// is compiled to the absence of a counterexample. In a task without them, negative conditions are left out.
const formulas = feature.Disjunction | feature.Universal | feature.DisjunctiveGoal | feature.DerivedPredicates

// A negation is a rule that keeps the rows of an atom for which a pattern may be false.
type negation struct {
	source, head atom
	pattern      *lifted.Pattern
}

// noteConditions records which predicates a change reads, and which assumptions it makes.
func (b *Builder) noteConditions(change lifted.Change) {
	for _, c := range change.Conditions() {
		for i := range c.Present {
			b.isRead[c.Present[i].Predicate()] = true
		}
		for i := range c.Absent {
			if p := c.Absent[i].Predicate(); b.task.Features().Has(formulas) {
				b.isRead[p] = true
				b.allowMending(kind{p, whole, false})
			}
		}
	}
}

// allowMending notes that a plan may be asked for any literal of a kind. To make a derived atom false, it may be asked
// for the opposite of any literal in its rules.
func (b *Builder) allowMending(k kind) {
	if b.mends[k] || b.task.IsStatic(k.predicate) {
		return
	}
	if b.mends[k] = true; k.value || !b.task.IsDerived(k.predicate) {
		return
	}
	for _, rule := range b.task.Changes(k.predicate, true) {
		eachOpposite(&rule.Schema.Precondition, func(p *lifted.Pattern, value bool) { b.allowMending(kind{p.Predicate(), whole, value}) })
	}
}

// eachOpposite visits the literals that would make a condition false.
func eachOpposite(c *lifted.Condition, visit func(p *lifted.Pattern, value bool)) {
	for i := range c.Present {
		visit(&c.Present[i], false)
	}
	for i := range c.Absent {
		visit(&c.Absent[i], true)
	}
}

// isAssumed reports whether a literal negates a derived atom, which no change does.
func (e *Estimator) isAssumed(l lifted.Literal) bool {
	return !l.Value() && e.task.IsDerived(e.state.Predicate(l.Atom()))
}

// assume returns the node of the assumption that an atom is false.
func (b *Builder) assume(p lifted.Predicate, arguments []lifted.Object) node {
	r := b.assumptions[p]
	if r == nil {
		r = b.newRelation(len(arguments), false, 0)
		r.kind, r.arity, r.assumed, b.assumptions[p] = kind{p, whole, false}, len(arguments), true, r
	}
	n := b.nodeOf(r, arguments)
	if b.latestEdge[n] == 0 {
		b.derived++
		b.addEdge(n, always, always)
	}
	return n
}

// absentPatterns returns the negative conditions of a change that the rest of its rule binds, and counts their variables.
func (s *splitter) absentPatterns(change lifted.Change) (absent []*lifted.Pattern) {
	if !s.task.Features().Has(formulas) {
		return nil
	}
	for _, c := range change.Conditions() {
		for i := range c.Absent {
			own := variables(c.Absent[i].Terms())
			if !slices.ContainsFunc(own, func(v lifted.Term) bool { return s.uses[v.Slot()] == 0 }) {
				s.count(own, +1)
				absent = append(absent, &c.Absent[i])
			}
		}
	}
	return absent
}

// addNegations applies each negative condition to an atom of the body that has all its variables. It returns those
// for which there is none yet.
func (s *splitter) addNegations(body []atom, absent []*lifted.Pattern) []*lifted.Pattern {
	return slices.DeleteFunc(absent, func(p *lifted.Pattern) bool {
		own := variables(p.Terms())
		i := slices.IndexFunc(body, func(a atom) bool {
			return !slices.ContainsFunc(own, func(v lifted.Term) bool { return !slices.Contains(a.terms, v) })
		})
		if i >= 0 {
			s.count(own, -1)
			body[i] = s.addNegation(body[i], p)
		}
		return i >= 0
	})
}

func (s *splitter) addNegation(source atom, p *lifted.Pattern) (head atom) {
	kept := slices.DeleteFunc(slices.Clone(source.terms), func(v lifted.Term) bool { return s.uses[v.Slot()] == 1 })
	description := fmt.Sprint("not ", source.number, p.Predicate(), shape(p.Terms(), source.terms), shape(kept, source.terms))
	r, isNew := s.shared(description, len(kept), source.static && s.task.IsStatic(p.Predicate()), min(source.size, s.space(kept...)))
	if head = (atom{r, kept}); isNew {
		source.negations = append(source.negations, &negation{source, head, p})
	}
	return head
}

// drawNegation applies a negation to a row of its source.
func (b *Builder) drawNegation(n *negation, row int) {
	b.bind(n.source, row)
	if p := n.pattern.Predicate(); !b.task.IsStatic(p) {
		b.derive(n.head, false, n.source.nodeAt(row), b.assume(p, b.valuesOf(n.pattern.Terms())))
	} else if holds, _ := b.state.Test(n.pattern, b.binding); !holds {
		b.derive(n.head, len(n.head.terms) == len(n.source.terms), n.source.nodeAt(row), always)
	}
}
