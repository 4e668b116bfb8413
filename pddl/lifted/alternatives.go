package lifted

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// An alternative is one way for a formula to hold: some values of the variables satisfy all the parts.
type alternative struct {
	variables []model.Variable
	parts     []*normal.Formula // literals, universal formulas, and disjunctions that are too wide to multiply out
}

// maxAlternatives bounds how far a condition is multiplied out.
const maxAlternatives = 16

// alternatives returns the disjunctive normal form of a formula, as far as that stays small.
func alternatives(f *normal.Formula) []alternative { return extend([]alternative{{}}, f) }

// extend returns the alternatives for "one of these, and f".
func extend(list []alternative, f *normal.Formula) []alternative {
	switch f.Kind {
	case normal.And, normal.Exists:
		for i := range list {
			list[i].variables = append(slices.Clip(list[i].variables), f.Variables...)
		}
		for i := range f.Parts {
			list = extend(list, &f.Parts[i])
		}
		return list
	case normal.Or:
		if choices := split(f); len(choices) > 0 && len(list)*len(choices) <= maxAlternatives {
			return product(list, choices)
		}
	case normal.ForAll, normal.Holds, normal.Equal:
	}
	for i := range list {
		list[i].parts = append(list[i].parts, f)
	}
	return list
}

// split returns the alternatives of each part of a disjunction, however many there are.
func split(f *normal.Formula) (list []alternative) {
	for i := range f.Parts {
		list = append(list, alternatives(&f.Parts[i])...)
	}
	return list
}

func product(first, second []alternative) (list []alternative) {
	for _, a := range first {
		for _, b := range second {
			list = append(list, alternative{slices.Concat(a.variables, b.variables), slices.Concat(a.parts, b.parts)})
		}
	}
	return list
}

// bodies is alternatives for the body of a rule, which always takes an outermost disjunction apart.
func bodies(f *normal.Formula) []alternative {
	if f.Kind == normal.Or {
		return split(f)
	}
	if f.Kind == normal.Exists && f.Body().Kind == normal.Or {
		return product([]alternative{{variables: f.Variables}}, split(f.Body()))
	}
	return alternatives(f)
}
