package model

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/xslices"
)

// Term is an object or a variable.
type Term int32

// ObjectTerm returns the term that names an object.
func ObjectTerm(object ObjectID) Term { return Term(object) }

// VariableTerm returns the term that names the variable in a slot.
func VariableTerm(slot int) Term { return ^Term(slot) }

// Term returns the term that names a variable.
func (v Variable) Term() Term { return VariableTerm(v.Slot) }

// Terms returns the terms that name some variables.
func Terms(variables []Variable) []Term { return xslices.Map(variables, Variable.Term) }

// Among returns those of some variables that occur in the terms.
func Among(variables []Variable, terms []Term) (found []Variable) {
	if !slices.IsSorted(terms) {
		terms = slices.Clone(terms)
		slices.Sort(terms)
	}
	for _, v := range variables {
		if _, occurs := slices.BinarySearch(terms, v.Term()); occurs {
			found = append(found, v)
		}
	}
	return found
}

// IsVariable tells variables from objects.
func (t Term) IsVariable() bool { return t < 0 }

// Slot returns the slot of a variable.
func (t Term) Slot() int { return int(^t) }

// Value returns the object that the term stands for when slots are bound as given.
func (t Term) Value(binding []ObjectID) ObjectID {
	if t < 0 {
		return binding[^t]
	}
	return ObjectID(t)
}

// Atom is a predicate applied to terms.
type Atom struct {
	Predicate PredicateID
	Terms     []Term
}

// Connective is the kind of a Condition.
type Connective uint8

// The connectives, each with the fields of Condition that it uses.
const (
	And    Connective = iota // Parts; true when there are none
	Or                       // Parts; false when there are none
	Not                      // Parts[0]
	Imply                    // Parts[0] implies Parts[1]
	Exists                   // Variables, Parts[0]
	ForAll                   // Variables, Parts[0]
	Holds                    // Atom
	Equal                    // Atom.Terms[0] and Atom.Terms[1]
)

// Condition is a formula as its author wrote it. The zero Condition is true.
type Condition struct {
	Connective Connective
	Atom       Atom
	Variables  []Variable
	Parts      []Condition
}

// Effect is a set of changes that happen for each binding of Variables under which Condition holds
// in the state before the action. Nested effects lie within that scope. An action's own Effect has
// no variables and a true condition.
type Effect struct {
	Variables []Variable
	Condition Condition

	Add, Delete []Atom
	Costs       []Cost // summed
	Nested      []Effect
}

// NoFunction marks a Cost that is a plain number.
const NoFunction FunctionID = -1

// Cost is the amount in one (increase (total-cost) ...): Number, or else the value of Function at
// Terms. Task.HasCosts says what follows if there is no such value.
type Cost struct {
	Number   float64
	Function FunctionID
	Terms    []Term
}
