package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// A need is a condition in negation normal form, or the need for a cost to have a value.
type need struct {
	kind  needKind
	table *table // of a literal: where it is recorded that it can be met
	terms []model.Term

	// A conjunction or disjunction ranges over its parts, for each binding of its variables.
	parts     []*need
	variables []model.Variable

	source  *model.Condition // as it was written; nil for a cost
	negated bool             // the need is for source to be false
}

type needKind uint8

const (
	allOf needKind = iota
	anyOf
	literal
	same
	different
)

func (w *world) newNeed(c *model.Condition, negated bool) *need {
	n := &need{terms: c.Atom.Terms, variables: c.Variables, source: c, negated: negated}
	switch c.Connective {
	case model.Not:
		return w.newNeed(&c.Parts[0], !negated)
	case model.Equal:
		if n.kind = same; negated {
			n.kind = different
		}
	case model.Holds:
		if negated && w.task.Predicates[c.Atom.Predicate].Derived {
			break // an empty conjunction, since nothing is known of it
		}
		if n.kind, n.table = literal, w.atoms[c.Atom.Predicate]; negated {
			n.table = w.negations[c.Atom.Predicate]
		}
		n.table.needed = true
	default:
		if isConjunction := c.Connective == model.And || c.Connective == model.ForAll; isConjunction == negated {
			n.kind = anyOf
		}
	}
	for i := range c.Parts {
		n.parts = append(n.parts, w.newNeed(&c.Parts[i], negated != (c.Connective == model.Imply && i == 0)))
	}
	return n
}

// A conjunction is needs that must be met for some value of some variables.
type conjunction struct {
	needs     []*need
	variables []model.Variable
	optional  bool // it is one of several alternatives
}

// mostAlternatives bounds how far disjunctions are multiplied out. Those that are left are tested
// binding by binding.
const mostAlternatives = 16

// and returns alternatives, of which one is met exactly when both one of the given ones and n are.
func and(alternatives []conjunction, n *need) []conjunction {
	switch {
	case n.kind == allOf && len(n.variables) == 0:
		for _, part := range n.parts {
			alternatives = and(alternatives, part)
		}
		return alternatives
	case n.kind == anyOf && len(alternatives)*len(n.parts) <= mostAlternatives:
		var widened []conjunction
		for _, part := range n.parts {
			copies := make([]conjunction, len(alternatives))
			for i, c := range alternatives {
				copies[i] = conjunction{slices.Clone(c.needs), slices.Concat(c.variables, n.variables), c.optional || len(n.parts) > 1}
			}
			widened = append(widened, and(copies, part)...)
		}
		if len(widened) <= mostAlternatives {
			return widened
		}
	}
	extended := slices.Clone(alternatives)
	for i := range extended {
		extended[i].needs = append(slices.Clip(extended[i].needs), n)
	}
	return extended
}

// eachLiteral visits the literals of a need.
func (n *need) eachLiteral(visit func(*need)) {
	if n.kind == literal {
		visit(n)
	}
	for _, part := range n.parts {
		part.eachLiteral(visit)
	}
}

// isStatic reports whether no action bears on a need.
func (n *need) isStatic() bool {
	static := true
	n.eachLiteral(func(l *need) { static = static && len(l.table.makers) == 0 })
	return static
}

func unboundSlots(count int) []model.ObjectID {
	return slices.Repeat([]model.ObjectID{model.Unbound}, count)
}

func isBound(terms []model.Term, binding []model.ObjectID) bool {
	for _, term := range terms {
		if term.Value(binding) == model.Unbound {
			return false
		}
	}
	return true
}

func appendValues(objects []model.ObjectID, terms []model.Term, binding []model.ObjectID) []model.ObjectID {
	for _, term := range terms {
		objects = append(objects, term.Value(binding))
	}
	return objects
}

// everyBinding binds variables in every way for as long as visit says yes, and leaves them unbound.
func (w *world) everyBinding(variables []model.Variable, binding []model.ObjectID, visit func() bool) bool {
	if len(variables) == 0 {
		return visit()
	}
	v := variables[0]
	defer func() { binding[v.Slot] = model.Unbound }()
	for _, object := range w.task.Types[v.Type].Members {
		if binding[v.Slot] = object; w.outOfWork(2) || !w.everyBinding(variables[1:], binding, visit) {
			return false
		}
	}
	return true
}

// met reports whether a need can be met. It means nothing once the work is used up.
func (w *world) met(n *need, binding []model.ObjectID) bool {
	switch n.kind {
	case literal:
		return w.has(n.table, w.tuple(n.terms, binding))
	case same, different:
		return (n.terms[0].Value(binding) == n.terms[1].Value(binding)) == (n.kind == same)
	case allOf:
		return w.everyBinding(n.variables, binding, func() bool {
			return !slices.ContainsFunc(n.parts, func(part *need) bool { return !w.met(part, binding) })
		})
	}
	if len(n.variables) == 0 {
		return slices.ContainsFunc(n.parts, func(part *need) bool { return w.met(part, binding) })
	}
	return slices.ContainsFunc(w.alternativesOf(n), func(c conjunction) bool {
		return (&join{world: w, variables: c.variables, binding: binding, yield: func() {}}).run(slices.Clone(c.needs))
	})
}

// alternativesOf multiplies out an existential condition, once.
func (w *world) alternativesOf(n *need) []conjunction {
	alternatives, known := w.alternatives[n]
	if !known {
		alternatives = and([]conjunction{{variables: n.variables}}, n.parts[0])
		w.alternatives[n] = alternatives
	}
	return alternatives
}
