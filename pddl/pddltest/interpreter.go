// Package pddltest gives a task its meaning in the plainest way, for tests to hold fast code to.
package pddltest

import (
	"iter"
	"maps"
	"slices"

	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// State says which atoms are true, static and derived ones too. Equal states compare equal.
type State string // a byte for every atom that can be written down: 1 if it is true

// Transition is one applicable step.
type Transition struct {
	Step string // such as "(stack a b)"
	Cost float64
	Next State
}

// Interpreter tries every binding of everything, so it suits only small tasks.
type Interpreter struct {
	task      *model.Task
	firstAtom []int // by predicate; the atoms follow in the order of their arguments
	atomCount int
}

// NewInterpreter numbers the atoms of a task.
func NewInterpreter(task *pddl.Task) *Interpreter {
	in := &Interpreter{task: model.Open(task)}
	for _, predicate := range in.task.Predicates {
		atoms := 1
		for range predicate.Parameters {
			atoms *= len(in.task.Objects)
		}
		in.firstAtom = append(in.firstAtom, in.atomCount)
		in.atomCount += atoms
	}
	return in
}

// Initial returns the initial state.
func (in *Interpreter) Initial() State {
	truth := make([]byte, in.atomCount)
	for p, predicate := range in.task.Predicates {
		for i := range predicate.Initial.Count {
			truth[in.number(model.PredicateID(p), predicate.Initial.At(i))] = 1
		}
	}
	return in.derive(truth)
}

// IsGoal reports whether the goal holds in a state.
func (in *Interpreter) IsGoal(state State) bool {
	return in.holds([]byte(state), &in.task.Goal, make([]model.ObjectID, in.task.GoalSlots))
}

// Atoms returns the true atoms of a state, such as "(on a b)", in sorted order.
func (in *Interpreter) Atoms(state State) []string {
	var atoms []string
	for p, predicate := range in.task.Predicates {
		variables := make([]model.Variable, len(predicate.Parameters)) // of the first type, "object"
		for slot := range variables {
			variables[slot].Slot = slot
		}
		arguments := make([]model.ObjectID, len(variables))
		for range in.bindings(variables, arguments) {
			if state[in.number(model.PredicateID(p), arguments)] == 1 {
				atoms = append(atoms, in.task.Call(predicate.Name, arguments))
			}
		}
	}
	slices.Sort(atoms)
	return atoms
}

// AllSteps returns every well-typed step, applicable or not, in sorted order.
func (in *Interpreter) AllSteps() []string {
	steps := map[string]bool{}
	for _, action := range in.task.Actions {
		binding := make([]model.ObjectID, len(action.Parameters))
		for range in.bindings(action.Parameters, binding) {
			steps[in.task.Call(action.Name, binding)] = true
		}
	}
	return slices.Sorted(maps.Keys(steps))
}

// Successors returns every step that is applicable in a state, even one that changes nothing.
func (in *Interpreter) Successors(state State) []Transition {
	var transitions []Transition
	truth := []byte(state)
	for _, action := range in.task.Actions {
		binding := make([]model.ObjectID, action.Slots)
		for range in.bindings(action.Parameters, binding) {
			if !in.holds(truth, &action.Precondition, binding) {
				continue
			}
			var c changes
			in.collect(&c, truth, &action.Effect, binding)
			if !in.task.HasCosts {
				c.cost = 1
			}
			if !c.undefined {
				step := in.task.Call(action.Name, binding[:len(action.Parameters)])
				transitions = append(transitions, Transition{step, c.cost, in.derive(c.appliedTo(state))})
			}
		}
	}
	return transitions
}

// Apply takes one step, and reports whether it is applicable.
func (in *Interpreter) Apply(state State, step string) (Transition, bool) {
	for _, transition := range in.Successors(state) {
		if transition.Step == step {
			return transition, true
		}
	}
	return Transition{}, false
}

func (in *Interpreter) number(predicate model.PredicateID, arguments []model.ObjectID) int {
	rank := 0
	for _, object := range arguments {
		rank = rank*len(in.task.Objects) + int(object)
	}
	return in.firstAtom[predicate] + rank
}

func (in *Interpreter) numberOf(atom model.Atom, binding []model.ObjectID) int {
	return in.number(atom.Predicate, values(make([]model.ObjectID, 0, 8), atom.Terms, binding))
}

func values(objects []model.ObjectID, terms []model.Term, binding []model.ObjectID) []model.ObjectID {
	for _, term := range terms {
		objects = append(objects, term.Value(binding))
	}
	return objects
}

// bindings writes each combination of values of the variables into binding, in turn.
func (in *Interpreter) bindings(variables []model.Variable, binding []model.ObjectID) iter.Seq[struct{}] {
	return func(yield func(struct{}) bool) { in.bind(variables, binding, yield) }
}

func (in *Interpreter) bind(variables []model.Variable, binding []model.ObjectID, yield func(struct{}) bool) bool {
	if len(variables) == 0 {
		return yield(struct{}{})
	}
	for _, object := range in.task.Types[variables[0].Type].Members {
		binding[variables[0].Slot] = object
		if !in.bind(variables[1:], binding, yield) {
			return false
		}
	}
	return true
}

func (in *Interpreter) holds(truth []byte, c *model.Condition, binding []model.ObjectID) bool {
	switch c.Connective {
	case model.Holds:
		return truth[in.numberOf(c.Atom, binding)] == 1
	case model.Equal:
		return c.Atom.Terms[0].Value(binding) == c.Atom.Terms[1].Value(binding)
	case model.Not:
		return !in.holds(truth, &c.Parts[0], binding)
	case model.Imply:
		return !in.holds(truth, &c.Parts[0], binding) || in.holds(truth, &c.Parts[1], binding)
	case model.Or, model.Exists:
		return in.hasCase(truth, c, binding, true)
	case model.And, model.ForAll:
		return !in.hasCase(truth, c, binding, false)
	}
	panic("a condition of no known kind")
}

// hasCase reports whether some part of a condition has a truth value, for some binding of its variables.
func (in *Interpreter) hasCase(truth []byte, c *model.Condition, binding []model.ObjectID, value bool) bool {
	for range in.bindings(c.Variables, binding) {
		for i := range c.Parts {
			if in.holds(truth, &c.Parts[i], binding) == value {
				return true
			}
		}
	}
	return false
}

type changes struct {
	adds, deletes []int
	cost          float64
	undefined     bool // some cost has no value
}

func (in *Interpreter) collect(c *changes, truth []byte, effect *model.Effect, binding []model.ObjectID) {
	for range in.bindings(effect.Variables, binding) {
		if !in.holds(truth, &effect.Condition, binding) {
			continue
		}
		for _, atom := range effect.Add {
			c.adds = append(c.adds, in.numberOf(atom, binding))
		}
		for _, atom := range effect.Delete {
			c.deletes = append(c.deletes, in.numberOf(atom, binding))
		}
		for _, cost := range effect.Costs {
			amount, defined := in.amount(cost, binding)
			c.cost += amount
			c.undefined = c.undefined || !defined
		}
		for i := range effect.Nested {
			in.collect(c, truth, &effect.Nested[i], binding)
		}
	}
}

func (in *Interpreter) amount(cost model.Cost, binding []model.ObjectID) (amount float64, defined bool) {
	if cost.Function == model.NoFunction {
		return cost.Number, true
	}
	function, arguments := in.task.Functions[cost.Function], values(nil, cost.Terms, binding)
	for i, value := range function.Values {
		if slices.Equal(function.Arguments.At(i), arguments) {
			return value, true
		}
	}
	return 0, false
}

func (c *changes) appliedTo(state State) []byte {
	truth := []byte(state)
	for _, atom := range c.deletes {
		truth[atom] = 0
	}
	for _, atom := range c.adds {
		truth[atom] = 1
	}
	return truth
}

// derive makes all derived atoms false, then fires the rules of each stratum until nothing changes.
func (in *Interpreter) derive(truth []byte) State {
	top := -1
	for _, rule := range in.task.Rules {
		end := in.atomCount
		if next := int(rule.Head) + 1; next < len(in.firstAtom) {
			end = in.firstAtom[next]
		}
		clear(truth[in.firstAtom[rule.Head]:end])
		top = max(top, in.task.Predicates[rule.Head].Stratum)
	}
	for stratum := 0; stratum <= top; {
		if !in.fire(truth, stratum) {
			stratum++
		}
	}
	return State(truth)
}

func (in *Interpreter) fire(truth []byte, stratum int) (changed bool) {
	for _, rule := range in.task.Rules {
		if in.task.Predicates[rule.Head].Stratum != stratum {
			continue
		}
		binding := make([]model.ObjectID, rule.Slots)
		for range in.bindings(rule.Parameters, binding) {
			head := in.number(rule.Head, binding[:len(rule.Parameters)])
			if truth[head] == 0 && in.holds(truth, &rule.Body, binding) {
				truth[head], changed = 1, true
			}
		}
	}
	return changed
}
