package lint

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// A Mistake is something legal that lets a task have plans which its author would not accept.
type Mistake struct {
	Message string
	Place   Place
	Action  int    // for InAdd and InDelete
	Atom    string // like "(at ?x ?to)"; for those and InInit
}

// Place says where a mistake is written.
type Place uint8

// The places.
const (
	InAdd Place = iota
	InDelete
	InInit
	InGoal
	InMetric
)

// accepts lists the features under which a step's effects happen at once, and only steps change the state.
const accepts = feature.Classical

// Mistakes looks at a task, or at a domain alone. Every task that is planned for pays for it, so it reads only
// the initial atoms that a question is about, and bounds its work on the actions.
func Mistakes(meter *limit.Meter, task *model.Task) []Mistake {
	if !normal.Of(task).Features.Within(accepts) {
		return nil
	}
	mistakes := cancelledDeletes(task)
	if task.Problem == "" {
		return mistakes
	}
	mistakes = append(mistakes, brokenInvariants(meter, task, mistakes)...)
	if goal := &normal.Of(task).Goal; goal.IsTrue() {
		mistakes = append(mistakes, Mistake{Message: "the goal is empty, so the plan has no steps", Place: InGoal})
	} else if holdsInitially(meter, task, goal) {
		mistakes = append(mistakes, Mistake{Message: "the goal already holds in the initial state, so the plan has no steps", Place: InGoal})
	}
	if task.HasCosts && !slices.ContainsFunc(normal.Of(task).Actions, func(a normal.Action) bool { return mayCost(task, &a) }) {
		mistakes = append(mistakes, Mistake{Place: InMetric,
			Message: `no action increases the cost that is minimised, so every plan costs 0; add "(increase (total-cost) 1)" to the effects, or drop the metric`})
	}
	return mistakes
}

// mayCost takes a function with no values to cost something, since another warning covers that.
func mayCost(task *model.Task, action *normal.Action) bool {
	return slices.ContainsFunc(action.Effects, func(e normal.Effect) bool {
		return slices.ContainsFunc(e.Costs, func(cost model.Cost) bool {
			if cost.Function == model.NoFunction {
				return cost.Number > 0
			}
			values := task.Functions[cost.Function].Values
			return len(values) == 0 || slices.ContainsFunc(values, func(value float64) bool { return value > 0 })
		})
	})
}

// cancelledDeletes finds the first delete in each action that an add of the same atom always overrides.
func cancelledDeletes(task *model.Task) (mistakes []Mistake) {
	actions := normal.Of(task).Actions
	cancelled, reallyChanges := make([][]model.Atom, len(actions)), make([]bool, len(task.Predicates))
	for i, action := range actions {
		for _, e := range action.Effects {
			for _, atom := range e.Delete {
				if contains(e.Add, atom) || contains(action.Effects[0].Add, atom) {
					cancelled[i] = append(cancelled[i], atom)
				} else {
					reallyChanges[atom.Predicate] = true
				}
			}
			for _, atom := range e.Add {
				isSetUp := len(action.Parameters) == 0 // may be a first step that makes the locks
				reallyChanges[atom.Predicate] = reallyChanges[atom.Predicate] || !isSetUp && !needs(&action, atom)
			}
		}
	}
	for i, atoms := range cancelled {
		action := &actions[i]
		if j := slices.IndexFunc(atoms, func(atom model.Atom) bool { return reallyChanges[atom.Predicate] || !isLock(action, atom) }); j >= 0 {
			name := formatAtom(task, action, atoms[j])
			message := fmt.Sprintf("the action %s both deletes and adds %s, so the atom ends up true and the delete has no effect", text.Quote(action.Name), name)
			mistakes = append(mistakes, Mistake{message, InDelete, i, name})
		}
	}
	return mistakes
}

// isLock recognises an action that needs, deletes and adds an atom so that no two such steps run in parallel. It
// does something else too, and has no other parameter that the add could have been meant for.
func isLock(action *normal.Action, atom model.Atom) bool {
	hasRival := slices.ContainsFunc(action.Parameters, func(v model.Variable) bool {
		return slices.Contains(atom.Terms, model.VariableTerm(v.Slot)) && slices.ContainsFunc(action.Parameters, func(other model.Variable) bool {
			return other != v && other.Type == v.Type && v.Type != 0
		})
	})
	always := action.Effects[0]
	return needs(action, atom) && !hasRival && len(atom.Terms) <= 1 && (len(action.Effects) > 1 || len(always.Add)+len(always.Delete) > 2)
}

func needs(action *normal.Action, atom model.Atom) bool {
	conjuncts := action.Precondition.Conjuncts()
	return slices.ContainsFunc(conjuncts[:min(len(conjuncts), mostCompared)], func(f normal.Formula) bool {
		return f.Kind == normal.Holds && !f.Negated && same(f.Atom, atom)
	})
}

func same(a, b model.Atom) bool { return a.Predicate == b.Predicate && slices.Equal(a.Terms, b.Terms) }

// mostCompared keeps the work linear on a generated action with very many effects.
const mostCompared = 64

func contains(atoms []model.Atom, atom model.Atom) bool {
	return slices.ContainsFunc(atoms[:min(len(atoms), mostCompared)], func(other model.Atom) bool { return same(other, atom) })
}

// formatAtom renders an atom of an action's effects or of their conditions.
func formatAtom(task *model.Task, action *normal.Action, atom model.Atom) string {
	variables := slices.Clone(action.Parameters)
	for _, e := range action.Effects {
		variables = append(variables, e.Variables...)
	}
	return format(task, &model.Condition{Connective: model.Holds, Atom: atom}, variables, action.Slots)
}
