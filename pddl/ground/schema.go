package ground

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/datalog"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// formula is one grounding's working copy of a normal.Formula: narrowing rewrites it, and instantiation hangs its
// joins and what it has found on it.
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

// newFormula copies a condition. A quantifier and the junction of its own kind within it become one formula.
func newFormula(n *normal.Formula) formula {
	f := formula{negated: n.Negated, atom: n.Atom, variables: n.Variables}
	switch n.Kind {
	case normal.Holds:
		f.kind = literal
	case normal.Equal:
		f.kind = equality
	case normal.And, normal.ForAll:
		f.kind = conjunction
	case normal.Or, normal.Exists:
		f.kind = disjunction
	}
	f.parts = make([]formula, len(n.Parts))
	for i := range n.Parts {
		f.parts[i] = newFormula(&n.Parts[i])
	}
	if f.isQuantifier() {
		f.parts = f.parts[0].members(f.kind)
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

// schema is an action schema as it is grounded.
type schema struct {
	*normal.Action
	precondition formula
	effects      []effectSchema    // the first is the unconditional one
	instances    *datalog.Relation // the reachable bindings of the parameters
}

type effectSchema struct {
	*normal.Effect
	variables []model.Variable // those that hideVariables has left
	condition formula
	negation  formula // of the condition; only for an effect with costs
	bindings  *datalog.Query
}

func newSchema(action *normal.Action) schema {
	s := schema{Action: action, precondition: newFormula(&action.Precondition), effects: make([]effectSchema, len(action.Effects))}
	for i := range s.effects {
		e, effect := &s.effects[i], &action.Effects[i]
		*e = effectSchema{Effect: effect, variables: effect.Variables, condition: newFormula(&effect.Condition)}
		if len(e.Costs) > 0 {
			e.negation = newFormula(new(effect.Condition.Negation()))
		} else if len(e.variables) > 1 {
			e.hideVariables()
		}
	}
	return s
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
	var changed []model.Term
	for _, atom := range slices.Concat(e.Add, e.Delete) {
		changed = append(changed, atom.Terms...)
	}
	if read := model.Among(e.variables, changed); len(read) < len(e.variables) {
		hidden := except(e.variables, read)
		e.variables = read
		e.condition = formula{kind: disjunction, variables: hidden, parts: e.condition.members(disjunction), inner: true}
	}
}

// ruleSchema is a rule for a derived predicate.
type ruleSchema struct {
	*normal.Rule
	body      formula
	instances *datalog.Relation
}

// eachCondition calls visit for every condition of the task, with the number of variables that are bound around it.
func (l *lifted) eachCondition(visit func(f *formula, bound int)) {
	visit(&l.goal, 0)
	for i := range l.rules {
		visit(&l.rules[i].body, len(l.rules[i].Parameters))
	}
	for i := range l.schemas {
		s := &l.schemas[i]
		visit(&s.precondition, len(s.Parameters))
		for j := range s.effects {
			e := &s.effects[j]
			visit(&e.condition, len(s.Parameters)+len(e.variables))
			visit(&e.negation, len(s.Parameters)+len(e.variables))
		}
	}
}
