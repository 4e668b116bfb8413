package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/datalog"
	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// A conjunction is conditions that must be met for some value of some variables.
type conjunction struct {
	variables []model.Variable
	literals  []literal
	others    []*normal.Formula // equations, universal conditions, and disjunctions that are not multiplied out
	optional  bool              // it is one of several alternatives
}

// mostAlternatives bounds how far disjunctions are multiplied out. Those that are left are tested
// binding by binding.
const mostAlternatives = 16

// and returns alternatives, of which one is met exactly when both one of the given ones and f are.
func (r *relaxation) and(alternatives []conjunction, f *normal.Formula) []conjunction {
	switch f.Kind {
	case normal.And:
		for i := range f.Parts {
			alternatives = r.and(alternatives, &f.Parts[i])
		}
		return alternatives
	case normal.Exists:
		return r.and(extended(alternatives, conjunction{variables: f.Variables}), f.Body())
	case normal.Holds:
		return extended(alternatives, conjunction{literals: r.literalsOf(f)})
	case normal.Or:
		var widened []conjunction
		for i := 0; i < len(f.Parts) && len(widened) <= mostAlternatives; i++ {
			widened = append(widened, r.and(extended(alternatives, conjunction{optional: true}), &f.Parts[i])...)
		}
		if len(widened) <= mostAlternatives {
			return widened
		}
	case normal.ForAll, normal.Equal:
	}
	return extended(alternatives, conjunction{others: []*normal.Formula{f}})
}

func extended(alternatives []conjunction, more conjunction) (all []conjunction) {
	for _, c := range alternatives {
		all = append(all, conjunction{
			slices.Concat(c.variables, more.variables), slices.Concat(c.literals, more.literals),
			slices.Concat(c.others, more.others), c.optional || more.optional,
		})
	}
	return all
}

// literalOf reads an atom or its negation. The negation of a derived atom is always reached, as no such atom is initial.
func (r *relaxation) literalOf(f *normal.Formula) literal {
	if f.Negated {
		return literal{r.negations[f.Atom.Predicate], f.Atom.Terms}
	}
	return literal{r.atoms[f.Atom.Predicate], f.Atom.Terms}
}

func (r *relaxation) literalsOf(formula *normal.Formula) (literals []literal) {
	formula.Walk(func(f *normal.Formula) {
		if f.Kind == normal.Holds {
			literals = append(literals, r.literalOf(f))
		}
	})
	return literals
}

// body returns a conjunction for the join engine. What that cannot join on, it tests.
func (r *relaxation) body(c conjunction) datalog.Body {
	body := datalog.Body{Variables: c.variables}
	if r.isContradictory(c) {
		body.Tests = append(body.Tests, datalog.Test{Passes: func([]model.ObjectID) bool { return false }})
	}
	for _, l := range c.literals {
		if l.table.kind == ofNegations {
			body.Tests = append(body.Tests, r.test(l, true))
		} else {
			body.Present = append(body.Present, datalog.Atom{Relation: l.table.reached, Terms: l.terms})
		}
	}
	for _, f := range c.others {
		if f.Kind == normal.Equal && f.Negated {
			body.Distinct = append(body.Distinct, [2]model.Term(f.Atom.Terms))
			continue
		}
		test := datalog.Test{Passes: func(binding []model.ObjectID) bool { return r.met(f, binding) }}
		f.Walk(func(part *normal.Formula) { test.Terms = append(test.Terms, part.Atom.Terms...) })
		body.Tests = append(body.Tests, test)
	}
	// The engine does not count the planning of joins, which is cubic in the variables or in the atoms that have some.
	open := len(slices.DeleteFunc(slices.Clone(c.literals), func(l literal) bool { return !slices.ContainsFunc(l.terms, model.Term.IsVariable) }))
	size := min(max(open, len(c.variables)), 1<<10)
	r.meter.Charge(128*(1+len(c.literals)) + size*size*size)
	return body
}

// isContradictory reports whether two literals can never hold together: opposites, or atoms of different predicates in
// one mutex group.
func (r *relaxation) isContradictory(c conjunction) bool {
	for i, a := range c.literals {
		if r.outOfWork(i * (1 + len(r.invariants))) {
			break
		}
		for _, b := range c.literals[:i] {
			inOneGroup := func(inv invariant.Invariant) bool {
				key, hasA := inv.Key(a.atom())
				other, hasB := inv.Key(b.atom())
				return hasA && hasB && slices.Equal(key, other)
			}
			if a.opposite().equals(b) || a.table != b.table && a.table.kind == ofAtoms && b.table.kind == ofAtoms && slices.ContainsFunc(r.invariants, inOneGroup) {
				return true
			}
		}
	}
	return false
}

// test asks whether a literal is reached, or whether it is not.
func (r *relaxation) test(l literal, reached bool) datalog.Test {
	passes := func(binding []model.ObjectID) bool { return r.has(l, binding) == reached }
	return datalog.Test{Terms: l.terms, Passes: passes}
}

// findInstance reports whether a query has a match, and leaves the first one in the binding.
func findInstance(query *datalog.LiveQuery, binding []model.ObjectID) (found bool) {
	query.Each(binding, func() bool {
		found = true
		return false
	})
	return found
}

// met reports whether a formula can be met. It means nothing once the work is used up.
func (r *relaxation) met(f *normal.Formula, binding []model.ObjectID) (met bool) {
	switch f.Kind {
	case normal.Holds:
		met = r.has(r.literalOf(f), binding)
	case normal.Equal:
		met = (f.Atom.Terms[0].Value(binding) == f.Atom.Terms[1].Value(binding)) != f.Negated
	case normal.And, normal.ForAll:
		met = r.everyPart(f, binding, func(part *normal.Formula) bool { return r.met(part, binding) })
	case normal.Or:
		met = !r.everyPart(f, binding, func(part *normal.Formula) bool { return !r.met(part, binding) })
	case normal.Exists:
		if r.queries[f] == nil {
			for _, c := range r.and([]conjunction{{}}, f) {
				r.queries[f] = append(r.queries[f], r.program.NewLiveQuery(r.body(c)))
			}
		}
		met = slices.ContainsFunc(r.queries[f], func(query *datalog.LiveQuery) bool { return findInstance(query, slices.Clone(binding)) })
	}
	return met
}

// holds reports whether an instance of a conjunction is met.
func (r *relaxation) holds(c *conjunction, binding []model.ObjectID) bool {
	return !slices.ContainsFunc(c.literals, func(l literal) bool { return !r.has(l, binding) }) &&
		!slices.ContainsFunc(c.others, func(f *normal.Formula) bool { return !r.met(f, binding) })
}

// everyPart visits the parts of a formula under each binding of its variables, for as long as visit says yes.
func (r *relaxation) everyPart(f *normal.Formula, binding []model.ObjectID, visit func(*normal.Formula) bool) bool {
	return r.everyBinding(f.Variables, binding, func() bool {
		for i := range f.Parts {
			if !visit(&f.Parts[i]) {
				return false
			}
		}
		return true
	})
}

// everyBinding binds variables in every way for as long as visit says yes, and leaves them unbound.
func (r *relaxation) everyBinding(variables []model.Variable, binding []model.ObjectID, visit func() bool) bool {
	if len(variables) == 0 {
		return visit()
	}
	v := variables[0]
	defer func() { binding[v.Slot] = model.Unbound }()
	for _, object := range r.task.Types[v.Type].Members {
		if binding[v.Slot] = object; r.outOfWork(2) || !r.everyBinding(variables[1:], binding, visit) {
			return false
		}
	}
	return true
}

func unboundSlots(count int) []model.ObjectID {
	return slices.Repeat([]model.ObjectID{model.Unbound}, count)
}

func isBound(terms []model.Term, binding []model.ObjectID) bool {
	return !slices.ContainsFunc(terms, func(term model.Term) bool { return term.Value(binding) == model.Unbound })
}
