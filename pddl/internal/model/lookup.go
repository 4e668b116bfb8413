package model

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/internal/xslices"
)

// ObjectIndex finds a task's objects by name.
type ObjectIndex map[string]ObjectID

// IndexObjects takes time linear in the objects.
func (t *Task) IndexObjects() ObjectIndex {
	index := make(ObjectIndex, len(t.Objects))
	for i, name := range t.Objects {
		index[name] = ObjectID(i)
	}
	return index
}

// TypeIndex holds the members of a task's types as sets. Each is built when first asked for, so it is not safe
// for concurrent use.
type TypeIndex struct {
	task *Task
	sets []bitset.Set
}

// IndexTypes takes time linear in the types.
func (t *Task) IndexTypes() TypeIndex { return TypeIndex{t, make([]bitset.Set, len(t.Types))} }

// Members returns the objects of a type.
func (x TypeIndex) Members(typ TypeID) bitset.Set {
	if x.sets[typ] == nil {
		x.sets[typ] = bitset.Of(len(x.task.Objects), x.task.Types[typ].Members)
	}
	return x.sets[typ]
}

// Has reports whether an object is of a type.
func (x TypeIndex) Has(typ TypeID, object ObjectID) bool {
	return len(x.task.Types[typ].Members) == len(x.task.Objects) || x.Members(typ).Has(int(object))
}

// Literal is a ground atom with a truth value.
type Literal struct {
	Predicate PredicateID
	Arguments []ObjectID
	True      bool
}

// Condition returns the literal as a formula.
func (l Literal) Condition() Condition {
	c := Condition{Connective: Holds, Atom: Atom{Predicate: l.Predicate, Terms: xslices.Map(l.Arguments, ObjectTerm)}}
	if l.True {
		return c
	}
	return Condition{Connective: Not, Parts: []Condition{c}}
}

// Tokens splits text into parentheses and words in lower case.
func Tokens(text string) []string {
	return strings.Fields(strings.ReplaceAll(strings.ReplaceAll(strings.ToLower(text), "(", " ( "), ")", " ) "))
}

// Inside returns the tokens between "(" and ")", after the given first ones.
func Inside(tokens []string, first ...string) ([]string, bool) {
	start, end := 1+len(first), len(tokens)-1
	if end < start || tokens[0] != "(" || tokens[end] != ")" || !slices.Equal(tokens[1:start], first) {
		return nil, false
	}
	return tokens[start:end], true
}

// Words returns the name and the arguments of "(name argument ...)".
func Words(tokens []string) ([]string, bool) {
	words, _ := Inside(tokens)
	return words, len(words) > 0 && !slices.Contains(words, "(") && !slices.Contains(words, ")")
}

// FindLiteral looks up the tokens of "(on a b)" or "(not (on a b))".
func (t *Task) FindLiteral(tokens []string, objects ObjectIndex) (Literal, error) {
	atom, negated := Inside(tokens, "not")
	if !negated {
		atom = tokens
	}
	words, ok := Words(atom)
	if !ok {
		return Literal{}, errors.New(`expected "(predicate object ...)", or "(not ...)" around that`)
	}
	id, err := find("predicate", words[0], t.Predicates, func(p Predicate) string { return p.Name })
	if err != nil {
		return Literal{}, err
	}
	arguments, err := t.findArguments(words, len(t.Predicates[id].Parameters), objects)
	return Literal{PredicateID(id), arguments, !negated}, err
}

// FindFunction looks up a function's name and arguments.
func (t *Task) FindFunction(words []string, objects ObjectIndex) (FunctionID, []ObjectID, error) {
	id, err := find("function", words[0], t.Functions, func(f Function) string { return f.Name })
	if err != nil {
		return 0, nil, err
	}
	arguments, err := t.findArguments(words, len(t.Functions[id].Parameters), objects)
	return FunctionID(id), arguments, err
}

func find[T any](kind, name string, items []T, nameOf func(T) string) (int, error) {
	if i := slices.IndexFunc(items, func(item T) bool { return nameOf(item) == name }); i >= 0 {
		return i, nil
	}
	return 0, unknown(kind, name, xslices.Map(items, nameOf))
}

func (t *Task) findArguments(words []string, arity int, objects ObjectIndex) ([]ObjectID, error) {
	if len(words) != 1+arity {
		return nil, fmt.Errorf("%s takes %s, not %d", text.Quote(words[0]), text.Count(arity, "argument"), len(words)-1)
	}
	arguments := make([]ObjectID, arity)
	for i, name := range words[1:] {
		var known bool
		if arguments[i], known = objects[name]; !known {
			return nil, unknown("object", name, t.Objects)
		}
	}
	return arguments, nil
}

func unknown(kind, name string, known []string) error {
	return errors.New("unknown " + kind + " " + text.Quote(name) + text.DidYouMean(name, slices.Values(known)))
}
