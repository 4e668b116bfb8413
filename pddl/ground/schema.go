package ground

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/datalog"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// formula is a condition in negation normal form.
type formula struct {
	kind    formulaKind
	negated bool       // of a literal or an equality
	atom    model.Atom // of a literal or an equality

	// A conjunction or disjunction ranges over its parts, for each binding of its variables.
	parts     []formula
	variables []model.Variable
	bindings  *datalog.Query // the bindings that can matter; made on first use

	free       []model.Term // see freeVariables
	inner      bool         // a quantifier that was split off the one around it, whose bindings it helps to find
	shared     bool         // a quantifier that may be met again with the same values of its free variables
	groundings *groundings  // of a shared one; made on first use
}

func (f *formula) isQuantifier() bool { return len(f.variables) > 0 }

type formulaKind uint8

const (
	conjunction formulaKind = iota
	disjunction
	literal
	equality
)

// dual swaps conjunction and disjunction.
func (k formulaKind) dual() formulaKind { return conjunction + disjunction - k }

// normalize pushes negations down to the atoms, and flattens what nests needlessly.
func normalize(c *model.Condition, negated bool) formula {
	var f formula
	switch c.Connective {
	case model.Holds:
		return formula{kind: literal, negated: negated, atom: c.Atom}
	case model.Equal:
		return formula{kind: equality, negated: negated, atom: c.Atom}
	case model.Not:
		return normalize(&c.Parts[0], !negated)
	case model.And, model.ForAll:
		if negated {
			f.kind = disjunction
		}
	case model.Or, model.Exists, model.Imply:
		if !negated {
			f.kind = disjunction
		}
	}
	f.variables, f.parts = c.Variables, make([]formula, 0, len(c.Parts))
	for i := range c.Parts {
		part := normalize(&c.Parts[i], negated != (c.Connective == model.Imply && i == 0))
		switch {
		case part.kind == f.kind && len(part.variables) == 0:
			f.parts = append(f.parts, part.parts...)
		case part.kind == f.kind && len(c.Parts) == 1:
			f.variables, f.parts = slices.Concat(f.variables, part.variables), part.parts
		default:
			f.parts = append(f.parts, part)
		}
	}
	if len(f.parts) == 1 && len(f.variables) == 0 {
		return f.parts[0]
	}
	return f
}

// members returns the formulas that f joins if it is of the given kind, or else f alone.
func (f *formula) members(kind formulaKind) []formula {
	if f.kind == kind && len(f.variables) == 0 {
		return f.parts
	}
	return []formula{*f}
}

// visitLiterals calls visit for each literal in f.
func (f *formula) visitLiterals(visit func(*formula)) {
	if f.kind == literal {
		visit(f)
	}
	for i := range f.parts {
		f.parts[i].visitLiterals(visit)
	}
}

// schema is an action schema with its effects in one flat list.
type schema struct {
	*model.Action
	precondition formula
	effects      []effectSchema    // the first is the unconditional one
	instances    *datalog.Relation // the reachable bindings of the parameters
}

// effectSchema is an effect with the variables and conditions of all that enclose it.
type effectSchema struct {
	*model.Effect
	variables []model.Variable
	condition formula
	negation  formula // of the condition; only for an effect with costs
	bindings  *datalog.Query
}

func newSchema(action *model.Action) schema {
	s := schema{Action: action, precondition: normalize(&action.Precondition, false)}
	s.flatten(&action.Effect, nil, nil)
	return s
}

func (s *schema) flatten(effect *model.Effect, variables []model.Variable, conditions []model.Condition) {
	variables, conditions = append(variables, effect.Variables...), append(conditions, effect.Condition)
	if len(s.effects) == 0 || len(effect.Add)+len(effect.Delete)+len(effect.Costs) > 0 {
		all := model.Condition{Connective: model.And, Parts: conditions}
		flat := effectSchema{Effect: effect, variables: slices.Clone(variables), condition: normalize(&all, false)}
		if len(effect.Costs) > 0 {
			flat.negation = normalize(&all, true)
		} else if len(variables) > 1 {
			flat.hideVariables()
		}
		s.effects = append(s.effects, flat)
	}
	for i := range effect.Nested {
		s.flatten(&effect.Nested[i], variables, conditions)
	}
}

// hideVariables moves the variables that no change reads into the condition: for those, "for all" says
// no more than "if there is one". That takes a derived fact, so it is not done where one atom ranges over
// all the variables, and nothing can multiply.
func (e *effectSchema) hideVariables() {
	for _, member := range e.condition.members(conjunction) {
		if member.kind == literal && !member.negated && len(member.reads(e.variables)) == len(e.variables) {
			return
		}
	}
	var read, hidden []model.Variable
	changes := slices.Concat(e.Add, e.Delete)
	for _, v := range e.variables {
		if slices.ContainsFunc(changes, func(atom model.Atom) bool { return slices.Contains(atom.Terms, model.VariableTerm(v.Slot)) }) {
			read = append(read, v)
		} else {
			hidden = append(hidden, v)
		}
	}
	if hidden != nil {
		e.variables = read
		e.condition = formula{kind: disjunction, variables: hidden, parts: e.condition.members(disjunction), inner: true}
	}
}

// ruleSchema is a rule for a derived predicate.
type ruleSchema struct {
	*model.Rule
	body      formula
	instances *datalog.Relation
}
