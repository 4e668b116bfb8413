package normal

import (
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// schemaFeatures returns the features of the actions and rules. Costs count only if the task minimises them.
func (t *Task) schemaFeatures(costsCount bool) feature.Set {
	used := feature.If(costsCount, feature.ActionCosts)
	for i := range t.Rules {
		used |= feature.DerivedPredicates | conditionFeatures(&t.Rules[i].Body)
	}
	for i := range t.Actions {
		a := &t.Actions[i]
		used |= conditionFeatures(&a.Precondition)
		for j := range a.Effects {
			used |= a.Effects[j].features(costsCount)
		}
	}
	return used
}

func (e *Effect) features(costsCount bool) feature.Set {
	if e.Always() {
		return 0
	}
	used := conditionFeatures(&e.Condition)
	if len(e.Add)+len(e.Delete) > 0 {
		used |= feature.If(!e.Condition.IsTrue(), feature.ConditionalEffects) | feature.If(len(e.Variables) > 0, feature.UniversalEffects)
	}
	for _, cost := range e.Costs {
		used |= feature.If(costsCount, feature.StateDependentCosts) | feature.If(cost.Function != model.NoFunction, feature.ConditionalValues)
	}
	return used
}

func conditionFeatures(condition *Formula) (used feature.Set) {
	condition.Walk(func(f *Formula) {
		switch f.Kind {
		case And:
		case Or:
			used |= feature.Disjunction
		case ForAll:
			used |= feature.Universal
		case Exists:
			used |= feature.Existential
		case Holds:
			used |= feature.If(f.Negated, feature.Negation)
		case Equal:
			used |= feature.Equality
		}
	})
	return used
}

func goalFeatures(goal *Formula) feature.Set {
	const disjunctive = feature.Disjunction | feature.Existential
	used := conditionFeatures(goal)
	return used&^(disjunctive|feature.Universal) |
		feature.If(used.Has(disjunctive), feature.DisjunctiveGoal) | feature.If(used.Has(feature.Universal), feature.UniversalGoal)
}
