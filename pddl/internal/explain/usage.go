package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// A usage is an action as the literals that it certainly needs, and those that it may make true.
type usage struct {
	*normal.Action
	number       int
	needs, gives []literal
}

func (r *relaxation) usageOf(number int) usage {
	u := usage{Action: &r.form.Actions[number], number: number}
	for _, f := range u.Precondition.Conjuncts() {
		if f.Kind == normal.Holds {
			u.needs = append(u.needs, r.literalOf(&f))
		}
	}
	for _, effect := range u.Effects {
		for _, atom := range effect.Add {
			u.gives = append(u.gives, literal{r.atoms[atom.Predicate], atom.Terms})
		}
		for _, atom := range effect.Delete {
			u.gives = append(u.gives, literal{r.negations[atom.Predicate], atom.Terms})
		}
	}
	return u
}

// consumed returns the literals that the action needs and makes false.
func (u usage) consumed() []literal {
	return slices.DeleteFunc(slices.Clone(u.needs), func(l literal) bool { return !slices.ContainsFunc(u.gives, l.opposite().equals) })
}

// produced returns the literals that the action makes true, but for those that it needs anyway.
func (u usage) produced() []literal {
	return slices.DeleteFunc(slices.Clone(u.gives), func(l literal) bool { return slices.ContainsFunc(u.needs, l.equals) })
}

// added returns the atoms among what the action produces.
func (u usage) added() []literal {
	return slices.DeleteFunc(u.produced(), func(l literal) bool { return l.table.kind != ofAtoms })
}

// alwaysAdds reports whether a literal is an atom that the unconditional effect adds.
func (u usage) alwaysAdds(l literal) bool {
	return l.table.kind == ofAtoms && slices.ContainsFunc(u.Effects[0].Add, l.isOf)
}

func hasTable(literals []literal, t *table) bool {
	return slices.ContainsFunc(literals, func(l literal) bool { return l.table == t })
}

// variables returns the parameters, and the variables that effects range over.
func (u usage) variables() []model.Variable {
	variables := slices.Clone(u.Parameters)
	for _, effect := range u.Effects {
		variables = append(variables, effect.Variables...)
	}
	return variables
}
