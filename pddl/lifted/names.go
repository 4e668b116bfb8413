package lifted

import "strings"

// StepName returns a step as it stands in a plan, like "(stack a b)". An unbound variable is shown by its name.
func (t *Task) StepName(step Step) string {
	action := step.Schema.action
	return t.format(action.Name, step.Binding[:len(action.Parameters)], func(i int) string { return step.Schema.names[i] })
}

// PatternName returns an atom of a step's schema as PDDL, or its negation.
func (t *Task) PatternName(step Step, p *Pattern, value bool) string {
	arguments, _ := p.AppendArguments(nil, step.Binding)
	return signed(t.format(t.predicateName(p.predicate), arguments, func(i int) string { return step.Schema.names[p.terms[i].Slot()] }), value)
}

// Name returns a literal as PDDL.
func (s *State) Name(l Literal) string {
	return signed(s.task.format(s.task.predicateName(s.Predicate(l.Atom())), s.Arguments(l.Atom()), nil), l.Value())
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

func (t *Task) format(name string, arguments []Object, variableAt func(position int) string) string {
	var text strings.Builder
	text.Grow(2 + len(name) + 8*len(arguments))
	text.WriteByte('(')
	text.WriteString(name)
	for i, object := range arguments {
		if text.WriteByte(' '); object == Unbound {
			text.WriteString(variableAt(i))
		} else {
			text.WriteString(t.model.Objects[object])
		}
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
