// Package normal holds the one normal form of a task: conditions in negation normal form, and effects in a flat
// list. Grounding, the schemas, invariants, explanations and the lint all read it. The validator does not, so that
// it catches a fault here.
//
// The form is shared, and must not be changed.
package normal

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// Task is the normal form of a model.Task. Its actions and rules are numbered as there.
type Task struct {
	Actions  []Action
	Rules    []Rule
	Goal     Formula
	Features feature.Set
}

// Action is an action schema.
type Action struct {
	Name         string
	Parameters   []model.Variable // in slots 0, 1, ...
	Slots        int              // parameters and quantified variables together
	Precondition Formula
	// Effects starts with the unconditional one. The others come in the order in which they were written, and
	// each changes or costs something.
	Effects []Effect
}

// Effect is a set of changes that happen for each binding of Variables under which Condition holds. Both take in
// those of all the effects that it was nested in.
type Effect struct {
	Variables   []model.Variable
	Condition   Formula
	Add, Delete []model.Atom
	Costs       []model.Cost

	Source *model.Effect // the innermost effect as it was written
}

// Rule makes a derived atom true wherever its body holds.
type Rule struct {
	Head       model.PredicateID
	Parameters []model.Variable // the head's arguments, in slots 0, 1, ...
	Slots      int              // parameters and quantified variables together
	Body       Formula
}

// Of returns the normal form of a task. It is built once, and tasks that differ only in their objects, initial
// states or goals share that of their schemas.
func Of(m *model.Task) *Task {
	t := model.Recall(m.SchemaMemo, func() Task { return ofSchemas(m) })
	goal := model.Recall(m.GoalMemo, func() Task { return ofGoal(m) })
	t.Goal, t.Features = goal.Goal, t.Features|goal.Features
	return &t
}

func ofSchemas(m *model.Task) (t Task) {
	t.Actions = make([]Action, len(m.Actions))
	for i := range m.Actions {
		t.Actions[i] = newAction(&m.Actions[i])
	}
	for i := range m.Rules {
		r := &m.Rules[i]
		t.Rules = append(t.Rules, Rule{r.Head, r.Parameters, r.Slots, Condition(&r.Body)})
	}
	t.Features = t.schemaFeatures(m.HasCosts)
	return t
}

func ofGoal(m *model.Task) Task {
	goal := Condition(&m.Goal)
	return Task{Goal: goal, Features: goalFeatures(&goal)}
}

// Fluents returns, by predicate, whether an effect or a rule can change it.
func Fluents(m *model.Task) []bool {
	t, fluent := Of(m), make([]bool, len(m.Predicates))
	for i := range t.Rules {
		fluent[t.Rules[i].Head] = true
	}
	for i := range t.Actions {
		for _, e := range t.Actions[i].Effects {
			for _, atoms := range [...][]model.Atom{e.Add, e.Delete} {
				for _, atom := range atoms {
					fluent[atom.Predicate] = true
				}
			}
		}
	}
	return fluent
}

func newAction(written *model.Action) Action {
	a := Action{Name: written.Name, Parameters: written.Parameters, Slots: written.Slots, Precondition: Condition(&written.Precondition)}
	a.flatten(&written.Effect, nil, Formula{})
	return a
}

// flatten lists an effect and those within it, given the variables and the condition of those around it.
func (a *Action) flatten(e *model.Effect, variables []model.Variable, condition Formula) {
	variables, condition = slices.Concat(variables, e.Variables), conjunction(condition, Condition(&e.Condition))
	if len(a.Effects) == 0 || len(e.Add)+len(e.Delete)+len(e.Costs) > 0 {
		a.Effects = append(a.Effects, Effect{variables, condition, e.Add, e.Delete, e.Costs, e})
	}
	for i := range e.Nested {
		a.flatten(&e.Nested[i], variables, condition)
	}
}

// Always reports whether the effect happens exactly once in each step.
func (e *Effect) Always() bool { return len(e.Variables) == 0 && e.Condition.IsTrue() }
