package model

import "strings"

// Unbound marks a slot of a binding whose variable has no value yet.
const Unbound ObjectID = -1

// Call renders a predicate, function or action with its arguments, as in "(on a b)".
func (t *Task) Call(name string, arguments []ObjectID) string {
	return string(t.AppendCall(make([]byte, 0, 64), name, arguments))
}

// AppendCall appends what Call returns.
func (t *Task) AppendCall(text []byte, name string, arguments []ObjectID) []byte {
	text = append(append(text, '('), name...)
	for _, object := range arguments {
		text = append(append(text, ' '), t.Objects[object]...)
	}
	return append(text, ')')
}

// Format renders a condition for a message, clipped if it is long. The slots of its free variables
// are bound as given; one that is Unbound must be among the named variables.
func (t *Task) Format(c *Condition, binding []ObjectID, named ...Variable) string {
	f := formatter{task: t, binding: binding, names: map[int]string{}}
	for _, v := range named {
		if binding[v.Slot] == Unbound {
			f.names[v.Slot] = v.Name
		}
	}
	if f.condition(c); f.Len() > longestFormat {
		return strings.ToValidUTF8(f.String()[:longestFormat], "") + " ..."
	}
	return f.String()
}

const longestFormat = 300

var keywords = [...]string{And: "and", Or: "or", Not: "not", Imply: "imply", Exists: "exists", ForAll: "forall", Equal: "="}

type formatter struct {
	strings.Builder
	task    *Task
	binding []ObjectID
	names   map[int]string // by slot, of the variables that are shown by name
}

func (f *formatter) condition(c *Condition) {
	if f.Len() > longestFormat {
		return
	}
	switch c.Connective {
	case Holds:
		f.WriteString("(" + f.task.Predicates[c.Atom.Predicate].Name)
	case Exists, ForAll:
		f.WriteString("(" + keywords[c.Connective] + " (")
		f.variables(c.Variables)
		f.WriteString(")")
	case And, Or, Not, Imply, Equal:
		f.WriteString("(" + keywords[c.Connective])
	}
	for _, term := range c.Atom.Terms {
		f.WriteString(" " + f.term(term))
	}
	for i := range c.Parts {
		f.WriteString(" ")
		f.condition(&c.Parts[i])
	}
	f.WriteString(")")
}

func (f *formatter) variables(variables []Variable) {
	for i, v := range variables {
		if i > 0 {
			f.WriteString(" ")
		}
		f.names[v.Slot] = v.Name
		f.WriteString(v.Name)
		if typ := f.task.Types[v.Type].Name; typ != "object" || i < len(variables)-1 {
			f.WriteString(" - " + typ)
		}
	}
}

func (f *formatter) term(term Term) string {
	if term.IsVariable() {
		if name, named := f.names[term.Slot()]; named {
			return name
		}
	}
	return f.task.Objects[term.Value(f.binding)]
}
