package lifted

import (
	"strings"

	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// StepName returns a step as it stands in a plan, like "(stack a b)". An unbound variable is shown by its name.
func (t *Task) StepName(step Step) string {
	if step.Schema.name == "" {
		return "the rule for " + t.PatternName(step, &step.Schema.Effects[0].Add[0], true)
	}
	return parenthesized(step.Schema.name, step.Schema.parameters, func(slot int) string { return t.termName(step, model.VariableTerm(slot)) })
}

// PatternName returns an atom of a step's schema as PDDL, or its negation.
func (t *Task) PatternName(step Step, p *Pattern, value bool) string {
	return t.literalName(p.predicate, value, func(position int) string { return t.termName(step, p.terms[position]) })
}

// Name returns a literal as PDDL.
func (s *State) Name(l Literal) string {
	arguments := s.Arguments(l.Atom())
	return s.task.literalName(s.Predicate(l.Atom()), l.Value(), func(position int) string { return s.task.model.Objects[arguments[position]] })
}

func (t *Task) termName(step Step, term Term) string {
	if object := term.Value(step.Binding); object != Unbound {
		return t.model.Objects[object]
	}
	return step.Schema.names[term.Slot()]
}

// literalName shows an atom that stands for a formula as that formula.
func (t *Task) literalName(p Predicate, value bool, argument func(position int) string) string {
	rule := t.predicates[p].definition
	if rule == nil {
		return signed(parenthesized(t.predicateName(p), t.predicates[p].arity, argument), value)
	}
	names := make([]string, rule.Slots)
	for slot := range rule.Parameters {
		names[slot] = argument(slot)
	}
	declare := func(v model.Variable) string {
		names[v.Slot] = v.Name
		return v.Name + " - " + t.model.Types[v.Type].Name
	}
	return signed(t.formulaText(&rule.Body, func(term Term) string { return names[term.Slot()] }, declare), value)
}

// formulaText writes a formula as PDDL, given the texts of its terms and of its quantifiers' variables.
func (t *Task) formulaText(f *normal.Formula, term func(Term) string, declare func(model.Variable) string) string {
	argument := func(i int) string { return term(f.Atom.Terms[i]) }
	part := func(i int) string { return t.formulaText(&f.Parts[i], term, declare) }
	quantifier := func(word string) string {
		variables := make([]string, len(f.Variables))
		for i, v := range f.Variables {
			variables[i] = declare(v)
		}
		return parenthesized(word+" ("+strings.Join(variables, " ")+")", 1, part)
	}
	var text string
	switch f.Kind {
	case normal.Holds:
		text = parenthesized(t.predicateName(f.Atom.Predicate), len(f.Atom.Terms), argument)
	case normal.Equal:
		text = parenthesized("=", 2, argument)
	case normal.And:
		text = parenthesized("and", len(f.Parts), part)
	case normal.Or:
		text = parenthesized("or", len(f.Parts), part)
	case normal.ForAll:
		text = quantifier("forall")
	case normal.Exists:
		text = quantifier("exists")
	}
	return signed(text, !f.Negated)
}

func (t *Task) predicateName(p Predicate) string {
	switch function := int(p) - len(t.model.Predicates); {
	case function < 0:
		return t.model.Predicates[p].Name
	case function < len(t.model.Functions):
		return t.model.Functions[function].Name
	}
	return "="
}

// parenthesized returns a head and some items in parentheses.
func parenthesized(head string, items int, item func(int) string) string {
	var text strings.Builder
	text.Grow(2 + len(head) + 8*items)
	text.WriteByte('(')
	text.WriteString(head)
	for i := range items {
		text.WriteByte(' ')
		text.WriteString(item(i))
	}
	text.WriteByte(')')
	return text.String()
}

func signed(atom string, value bool) string {
	if value {
		return atom
	}
	return "(not " + atom + ")"
}
