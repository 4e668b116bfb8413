package normal

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// Kind is the kind of a Formula. The linter holds every switch over it to naming all kinds.
type Kind uint8

// The kinds, each with the fields of Formula that it uses.
const (
	And    Kind = iota // Parts, of which none is an And; true when there are none
	Or                 // Parts, of which none is an Or; false when there are none
	ForAll             // Variables and Body, which is no ForAll
	Exists             // Variables and Body, which is no Exists
	Holds              // Atom and Negated
	Equal              // Atom.Terms[0], Atom.Terms[1] and Negated
)

// Formula is a condition in negation normal form. No And or Or has just one part, and every quantifier has a
// variable. Parts and variables keep the order in which they were written. The zero Formula is true.
type Formula struct {
	Kind      Kind
	Negated   bool
	Atom      model.Atom
	Variables []model.Variable
	Parts     []Formula

	// Source is the part of the written condition that the formula stands for. For a Holds or an Equal it is the
	// atom, without any "not" around it. It is nil for a conjunction of the conditions of several effects.
	Source *model.Condition
}

// Body returns what a quantifier ranges over.
func (f *Formula) Body() *Formula { return &f.Parts[0] }

// IsTrue reports whether f is the empty conjunction.
func (f *Formula) IsTrue() bool { return f.Kind == And && len(f.Parts) == 0 }

// Conjuncts returns the parts of an And, and any other formula alone.
func (f *Formula) Conjuncts() []Formula {
	if f.Kind == And {
		return f.Parts
	}
	return []Formula{*f}
}

// Written returns Source with the meaning of f: under a "not" if the normal form has pushed one into it.
func (f *Formula) Written() *model.Condition {
	flipped := [...]model.Connective{And: model.Or, Or: model.And, ForAll: model.Exists, Exists: model.ForAll, Holds: model.Not, Equal: model.Not}
	if written := f.Source.Connective; f.Negated || written == flipped[f.Kind] || written == model.Imply && f.Kind == And {
		return &model.Condition{Connective: model.Not, Parts: []model.Condition{*f.Source}}
	}
	return f.Source
}

// Walk calls visit for f and for all formulas within it, the outer ones first.
func (f *Formula) Walk(visit func(*Formula)) {
	visit(f)
	for i := range f.Parts {
		f.Parts[i].Walk(visit)
	}
}

// Negation returns the normal form of the opposite.
func (f *Formula) Negation() Formula {
	opposite := *f
	switch f.Kind {
	case Holds, Equal:
		opposite.Negated = !f.Negated
	case And, Or, ForAll, Exists:
		opposite.Kind, opposite.Parts = duals[f.Kind], make([]Formula, len(f.Parts))
		for i := range f.Parts {
			opposite.Parts[i] = f.Parts[i].Negation()
		}
	}
	return opposite
}

var duals = [...]Kind{And: Or, Or: And, ForAll: Exists, Exists: ForAll}

// Condition returns the normal form of a condition.
func Condition(c *model.Condition) Formula { return normalize(c, false) }

func normalize(c *model.Condition, negated bool) Formula {
	f := Formula{Source: c}
	switch c.Connective {
	case model.Holds:
		return Formula{Kind: Holds, Negated: negated, Atom: c.Atom, Source: c}
	case model.Equal:
		return Formula{Kind: Equal, Negated: negated, Atom: c.Atom, Source: c}
	case model.Not:
		return normalize(&c.Parts[0], !negated)
	case model.And:
		f.Kind = And
	case model.Or, model.Imply:
		f.Kind = Or
	case model.ForAll:
		f.Kind = ForAll
	case model.Exists:
		f.Kind = Exists
	}
	if negated {
		f.Kind = duals[f.Kind]
	}
	f.Variables, f.Parts = c.Variables, make([]Formula, 0, len(c.Parts))
	for i := range c.Parts {
		isPremise := c.Connective == model.Imply && i == 0
		f.absorb(normalize(&c.Parts[i], negated != isPremise))
	}
	return f.unwrapped()
}

// absorb adds a part to f, or the variables and parts of one that is of the same kind.
func (f *Formula) absorb(part Formula) {
	if part.Kind == f.Kind {
		f.Variables, f.Parts = slices.Concat(f.Variables, part.Variables), append(f.Parts, part.Parts...)
	} else {
		f.Parts = append(f.Parts, part)
	}
}

// unwrapped returns the only part of a formula that adds nothing to it.
func (f *Formula) unwrapped() Formula {
	if len(f.Parts) == 1 && len(f.Variables) == 0 {
		return f.Parts[0]
	}
	return *f
}

// conjunction returns the normal form of "a and b".
func conjunction(a, b Formula) Formula {
	if a.IsTrue() {
		return b
	}
	var both Formula
	both.absorb(a)
	both.absorb(b)
	return both.unwrapped()
}
