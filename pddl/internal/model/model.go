// Package model holds a checked planning task as the parser leaves it: names are resolved to
// indexes, and nothing is instantiated yet. The validator and the grounder both start from here.
package model

type (
	// ObjectID indexes Task.Objects.
	ObjectID int32
	// TypeID indexes Task.Types.
	TypeID int32
	// PredicateID indexes Task.Predicates.
	PredicateID int32
	// FunctionID indexes Task.Functions.
	FunctionID int32
)

// Task is a domain joined with one of its problems. All names are in lower case.
type Task struct {
	Domain, Problem string

	Objects    []string // the domain's constants, then the problem's objects
	Types      []Type
	Predicates []Predicate
	Functions  []Function // without total-cost
	Actions    []Action
	Rules      []Rule

	Goal      Condition
	GoalSlots int // variables that the goal's quantifiers need

	// The memos are set once what they depend on is final: Actions, Rules and HasCosts for the first, and Goal
	// for the second. A copy in which one of those changes needs a new memo.
	SchemaMemo, GoalMemo *Memo

	// Excerpt is set in a part that the planner has cut out of a task. Nobody asks why it has no plan.
	Excerpt bool

	// HasCosts is set when the problem minimises total-cost. Otherwise every step costs 1.
	//
	// It has no say in what is applicable. With a metric or without, a step cannot be taken in a state
	// where one of its effects happens and has a Cost whose function has no value for its arguments. An
	// effect whose condition is false does no harm. total-cost itself needs no initial value.
	HasCosts bool
}

// Type is a set of objects. Each (either ...) is a Type of its own.
type Type struct {
	Name    string
	Members []ObjectID // ascending, subtypes included; left empty if no variable and no argument has the type
}

// Predicate is a relation with its initial extension.
type Predicate struct {
	Name       string
	Parameters []TypeID // as declared; an atom may hold objects of other types

	Derived bool
	// Stratum orders derived predicates: a rule reads its own stratum only positively, and
	// never reads a higher one. Strata count from 0.
	Stratum int

	Initial Tuples // the atoms that are true initially; may hold repeats
}

// Function is a static numeric function, which only action costs may read.
type Function struct {
	Name       string
	Parameters []TypeID
	Arguments  Tuples    // where it is defined, without repeats
	Values     []float64 // one for each tuple, never negative
}

// Tuples is a list of argument lists of one arity, kept flat because problems list millions.
type Tuples struct {
	Count   int
	Objects []ObjectID
}

// At returns the i-th argument list.
func (t Tuples) At(i int) []ObjectID {
	arity := len(t.Objects) / t.Count
	return t.Objects[i*arity : (i+1)*arity]
}

// Append adds an argument list.
func (t *Tuples) Append(arguments ...ObjectID) {
	t.Count++
	t.Objects = append(t.Objects, arguments...)
}

// Action is an action schema.
type Action struct {
	Name         string
	Parameters   []Variable // in slots 0, 1, ...
	Slots        int        // parameters and quantified variables together
	Precondition Condition
	Effect       Effect
}

// Rule makes a derived atom true wherever its body holds.
type Rule struct {
	Head       PredicateID
	Parameters []Variable // the head's arguments, in slots 0, 1, ...
	Slots      int        // parameters and quantified variables together
	Body       Condition
}

// Variable is a parameter or a quantified variable. No two variables of one action, rule or goal
// share a slot.
type Variable struct {
	Name string // with its "?"
	Type TypeID
	Slot int
}
