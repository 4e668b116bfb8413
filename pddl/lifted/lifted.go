// Package lifted is a task that is not grounded: its action schemas, and a state that they are joined with.
//
// It covers all of classical PDDL. Every condition is compiled to a conjunction of literals, and the goal to a list
// of them: a small disjunction gives a schema for each alternative, and any other formula a derived atom.
//
// The package serves Cairn's other folders. The slices that it returns must not be changed.
package lifted

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

type (
	// Object numbers the objects of a task from 0.
	Object = model.ObjectID
	// Predicate numbers the predicates from 0. Past those of the domain come static ones that stand for
	// equality and for a cost function having a value, and then derived ones that stand for formulas.
	Predicate = model.PredicateID
	// Term is an object, or a variable's slot in a Binding.
	Term = model.Term
)

// Unbound is the value of a variable that has none yet.
const Unbound = model.Unbound

// A Binding gives each variable of a schema an object, or Unbound.
type Binding = []Object

// Task is immutable, and safe for concurrent use.
type Task struct {
	model      *model.Task
	predicates []predicate
	schemas    []*Schema
	goal       []goalLiteral
	domains    []*Domain
	views      []view // the first ones are the whole predicates

	components  []component              // of the predicates; nil if none is derived
	typeDomains map[model.TypeID]*Domain // of the variables in rules
	features    feature.Set
}

type predicate struct {
	arity            int
	initial          model.Tuples
	fluent, negated  bool
	adders, deleters []Change

	derived    bool
	definition *normal.Rule // of one that stands for a formula
	component  int32
}

// Features returns what the task uses beyond typed STRIPS.
func (t *Task) Features() feature.Set { return t.features }

// NumObjects returns the number of objects.
func (t *Task) NumObjects() int { return len(t.model.Objects) }

// NumPredicates returns the number of predicates.
func (t *Task) NumPredicates() int { return len(t.predicates) }

// IsDerived reports whether rules decide the atoms of a predicate.
func (t *Task) IsDerived(p Predicate) bool { return t.predicates[p].derived }

// IsStatic reports whether no effect or rule changes a predicate.
func (t *Task) IsStatic(p Predicate) bool { return !t.predicates[p].fluent }

// IsNegated reports whether a condition or the goal wants an atom of a predicate to be false.
func (t *Task) IsNegated(p Predicate) bool { return t.predicates[p].negated }

// Schemas returns the action schemas that have an object for each parameter.
func (t *Task) Schemas() []*Schema { return t.schemas }

// Changes returns the places where effects make atoms of a predicate true, or else false. A rule counts as
// a schema that adds its head, and nothing deletes a derived atom.
func (t *Task) Changes(p Predicate, toTrue bool) []Change {
	if toTrue {
		return t.predicates[p].adders
	}
	return t.predicates[p].deleters
}

// A Change is one atom that one effect adds or deletes.
type Change struct {
	Schema  *Schema
	Effect  *Effect
	Pattern *Pattern
}

// Conditions returns what must hold for the change to happen.
func (c Change) Conditions() [2]*Condition {
	return [2]*Condition{&c.Schema.Precondition, &c.Effect.Condition}
}

// MayMeet reports whether the domains allow the changed atom to be one that a pattern of some schema stands for.
func (c Change) MayMeet(schema *Schema, p *Pattern) bool {
	return slices.EqualFunc(c.Pattern.terms, p.terms, func(a, b Term) bool {
		switch {
		case a.IsVariable() && b.IsVariable():
			return c.Schema.domains[a.Slot()].has.Intersects(schema.domains[b.Slot()].has)
		case a.IsVariable():
			return c.Schema.domains[a.Slot()].Has(b.Value(nil))
		case b.IsVariable():
			return schema.domains[b.Slot()].Has(a.Value(nil))
		}
		return a == b
	})
}

// A Schema is an action with variables.
type Schema struct {
	// Precondition binds the parameters, and the variables of existential quantifiers.
	Precondition Condition
	// Effects starts with the unconditional one.
	Effects []Effect

	name       string // of the action; empty for a rule
	parameters int
	costs      []model.Cost // those that are always paid
	domains    []*Domain    // by slot
	names      []string     // likewise
}

// Domain returns the objects that a variable may stand for: those of its type for which the unary
// static atoms of the precondition hold. Those atoms are left out of the precondition.
func (s *Schema) Domain(slot int) *Domain { return s.domains[slot] }

// Unbound appends a binding in which no variable has a value.
func (s *Schema) Unbound(list []Object) Binding {
	for range s.domains {
		list = append(list, Unbound)
	}
	return list
}

// Unify extends a binding so that a pattern of the schema has the given arguments, of which the Unbound
// ones match anything. If there is no such extension, it returns false and leaves the binding spoilt.
func (s *Schema) Unify(p *Pattern, arguments []Object, binding Binding) bool {
	for i, term := range p.terms {
		switch value, wanted := term.Value(binding), arguments[i]; {
		case wanted == Unbound || value == wanted:
		case value != Unbound || !s.domains[term.Slot()].Has(wanted):
			return false
		default:
			binding[term.Slot()] = wanted
		}
	}
	return true
}

// A Condition holds where some values of its variables satisfy all its parts.
type Condition struct {
	Variables       []int // slots
	Present, Absent []Pattern
	distinct        [][2]Term
}

// An Effect happens for each way in which its condition holds before the action. An add beats a delete.
type Effect struct {
	Condition   Condition
	Add, Delete []Pattern
}

// A Pattern is an atom of a schema.
type Pattern struct {
	predicate Predicate
	terms     []Term
	view      int
	derived   bool
}

// Predicate returns the pattern's predicate.
func (p *Pattern) Predicate() Predicate { return p.predicate }

// Terms returns the pattern's arguments.
func (p *Pattern) Terms() []Term { return p.terms }

// AppendArguments appends the values of the terms, and reports whether all are bound.
func (p *Pattern) AppendArguments(list []Object, binding Binding) (_ []Object, complete bool) {
	complete = true
	for _, term := range p.terms {
		value := term.Value(binding)
		list, complete = append(list, value), complete && value != Unbound
	}
	return list, complete
}

// A view is the atoms of a predicate whose arguments lie in given domains.
type view struct {
	predicate Predicate
	domains   []*Domain // by position; nil for any object
}

// A Domain is a set of objects.
type Domain struct {
	members []Object
	has     bitset.Set
	number  int
}

// Members returns the objects in ascending order.
func (d *Domain) Members() []Object { return d.members }

// Has reports whether an object is a member.
func (d *Domain) Has(object Object) bool { return d.has.Has(int(object)) }

// A Step is a schema with values for the variables of its precondition.
type Step struct {
	Schema  *Schema
	Binding Binding
}
