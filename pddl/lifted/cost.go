package lifted

import (
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// Cost returns what a step costs. A part that stands under a condition or a quantifier is left out: see
// [Task.CostsDependOnState].
func (s *State) Cost(step Step) (cost float64) {
	m := s.task.model
	if !m.HasCosts {
		return 1
	}
	for _, part := range step.Schema.costs {
		if part.Function == model.NoFunction {
			cost += part.Number
			continue
		}
		hasValue := s.task.hasValue(part)
		// The rows of its relation are those of the function, which has no repeats.
		cost += m.Functions[part.Function].Values[s.atoms[s.Instantiate(&hasValue, step.Binding)].row]
	}
	return cost
}

// CostsDependOnState reports whether some cost stands under a condition or a quantifier.
func (t *Task) CostsDependOnState() bool { return t.features.Has(feature.StateDependentCosts) }

// hasValue returns the static atom which says that the function of a cost has a value.
func (t *Task) hasValue(cost model.Cost) Pattern {
	return Pattern{predicate: Predicate(len(t.model.Predicates)) + Predicate(cost.Function), terms: cost.Terms}
}
