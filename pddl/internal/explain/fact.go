package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/datalog"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// A table holds the argument lists for which a predicate can be true, or can be made false, or a
// function has a value.
type table struct {
	kind       tableKind
	id         int32 // of the predicate or function
	name       string
	parameters []model.TypeID
	opposite   *table // pairs a predicate's atoms with their negations

	needed    bool // some condition reads it
	achievers []*achiever

	reached   *datalog.Relation
	initial   int                          // the rows of the initial state come first in reached
	mentioned packed.Table[model.ObjectID] // numbers its facts
}

type tableKind uint8

const (
	ofAtoms tableKind = iota
	ofDerived
	ofNegations // holds only initial atoms. The negations of all others are true from the start
	ofValues
)

func (t *table) has(arguments []model.ObjectID) bool {
	return t.kind == ofNegations && !t.opposite.hasInitially(arguments) || t.reached.Find(arguments) >= 0
}

func (t *table) hasInitially(arguments []model.ObjectID) bool {
	row := t.reached.Find(arguments)
	return row >= 0 && row < t.initial
}

// isStatic reports whether a predicate keeps its initial atoms in every state.
func (t *table) isStatic() bool {
	return t.opposite != nil && len(t.achievers)+len(t.opposite.achievers) == 0
}

// A literal is a table applied to terms.
type literal struct {
	table *table
	terms []model.Term
}

func (l literal) equals(other literal) bool {
	return l.table == other.table && slices.Equal(l.terms, other.terms)
}

func (l literal) mentions(term model.Term) bool { return slices.Contains(l.terms, term) }

func (l literal) opposite() literal { return literal{l.table.opposite, l.terms} }

func (l literal) atom() model.Atom {
	return model.Atom{Predicate: model.PredicateID(l.table.id), Terms: l.terms}
}

// isOf reports whether a literal is an atom or its negation.
func (l literal) isOf(atom model.Atom) bool {
	return atom.Predicate == model.PredicateID(l.table.id) && slices.Equal(atom.Terms, l.terms)
}

// A fact is a ground literal, whether or not it is reached.
type fact struct {
	table  *table
	number int
}

func (t *table) fact(arguments []model.ObjectID) fact {
	number, _ := t.mentioned.Insert(arguments)
	return fact{t, number}
}

func (f fact) arguments() []model.ObjectID { return f.table.mentioned.At(f.number) }

func (f fact) literal() literal {
	l := literal{table: f.table}
	for _, object := range f.arguments() {
		l.terms = append(l.terms, model.ObjectTerm(object))
	}
	return l
}

func (f fact) holdsInitially() bool {
	if f.table.kind == ofNegations {
		return !f.table.opposite.hasInitially(f.arguments())
	}
	return f.table.hasInitially(f.arguments())
}

func (f fact) isReached() bool { return f.table.has(f.arguments()) }
