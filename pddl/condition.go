package pddl

import (
	"strings"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// polarity says whether a formula stands under an even or an odd number of negations.
type polarity bool

const positive, negative polarity = true, false

// operator returns the word that starts a formula, or NoSymbol where the domain has taken that word
// for a predicate and uses it as one.
func (r *reader) operator(n sexpr.Node) sexpr.Symbol {
	head := r.tree.Head(n)
	if r.isPredicate(head) && r.tree.IsFlat(n) {
		return sexpr.NoSymbol
	}
	return head
}

func (r *reader) isEmptyList(n sexpr.Node) bool { return r.tree.IsList(n) && r.tree.Items(n).Empty() }

// hasOperands reports whether a formula has the number of operands of the given form.
func (r *reader) hasOperands(n sexpr.Node, count int, form string) bool {
	switch found := r.tree.Arguments(n).Len(); {
	case found == count:
		return true
	case found > 0 && r.startsFormula(r.tree.Symbol(n+2)):
		r.notAFormula(n + 2)
	case found > 0 && strings.HasPrefix(r.tree.Word(n+2), "?") && strings.Contains(form, "(VARIABLES)"):
		r.expected(n+2, variableList)
	case found > count:
		r.syntaxErrorf(n, `%q takes %s, not %d; join several with "(and ...)", or check the parentheses`, form, text.Count(count, "part"), found)
	default:
		r.syntaxErrorf(n, "%q takes %s, not %d", form, text.Count(count, "part"), found)
	}
	return false
}

func (r *reader) condition(n sexpr.Node, sign polarity) model.Condition {
	if r.stopped() || r.isEmptyList(n) {
		return model.Condition{}
	}
	operands := r.tree.Arguments(n)
	switch r.operator(n) {
	case sexpr.And:
		return r.compound(model.And, operands, sign)
	case sexpr.Or:
		r.use(disjunction, n)
		return r.compound(model.Or, operands, sign)
	case sexpr.Not:
		if r.hasOperands(n, 1, "(not CONDITION)") {
			if r.tree.Head(operands.First()) != sexpr.Equals {
				r.use(negation, n)
			}
			return r.compound(model.Not, operands, !sign)
		}
	case sexpr.Imply:
		if r.hasOperands(n, 2, "(imply CONDITION CONDITION)") {
			r.use(disjunction, n)
			parts := r.conditions.take(2)
			parts[0] = r.condition(operands.Take(), !sign)
			parts[1] = r.condition(operands.Take(), sign)
			return model.Condition{Connective: model.Imply, Parts: parts}
		}
	case sexpr.Exists:
		if r.hasOperands(n, 2, "(exists (VARIABLES) CONDITION)") {
			r.use(existentials, n)
			return r.quantified(model.Exists, operands, sign)
		}
	case sexpr.ForAll:
		if r.hasOperands(n, 2, "(forall (VARIABLES) CONDITION)") {
			r.use(universals, n)
			return r.quantified(model.ForAll, operands, sign)
		}
	case sexpr.Equals:
		return r.equation(n)
	case sexpr.When:
		r.errorf(n, `"when" belongs in effects; a condition says "(imply CONDITION CONDITION)"`)
	default:
		if atom, ok := r.atom(n); ok {
			r.noteCondition(n, atom.Predicate, sign)
			return model.Condition{Connective: model.Holds, Atom: atom}
		}
	}
	return model.Condition{}
}

func (r *reader) compound(connective model.Connective, operands sexpr.Items, sign polarity) model.Condition {
	parts := r.conditions.take(operands.Len())
	for i := range parts {
		parts[i] = r.condition(operands.Take(), sign)
	}
	return model.Condition{Connective: connective, Parts: parts}
}

func (r *reader) quantified(connective model.Connective, operands sexpr.Items, sign polarity) model.Condition {
	variables := r.bindList(operands.Take())
	c := r.compound(connective, operands, sign)
	c.Variables = variables
	r.unbind(len(variables))
	return c
}

func (r *reader) equation(n sexpr.Node) model.Condition {
	if r.comparesAtom(n) {
		return model.Condition{}
	}
	operands := r.tree.Arguments(n)
	for operand := range operands.All() {
		if r.isNumeric(operand) {
			r.unsupported(n, numericFluents)
			return model.Condition{}
		}
	}
	if operands.Len() != 2 {
		if !r.strayArgument(n) {
			r.errorf(n, `"=" takes 2 arguments, not %d`, operands.Len())
		}
		return model.Condition{}
	}
	r.use(equality, n)
	return model.Condition{Connective: model.Equal, Atom: model.Atom{Terms: r.termList(operands)}}
}
