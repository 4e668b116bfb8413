package lint

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// Contradiction says why the literals of an action's precondition cannot all hold, or returns "".
func Contradiction(task *model.Task, action int) string {
	a := &normal.Of(task).Actions[action]
	return contradiction(task, &a.Precondition, a.Parameters, a.Slots)
}

// contradiction says why the literals of a conjunction cannot all hold, or returns "".
func contradiction(task *model.Task, conjunction *normal.Formula, variables []model.Variable, slots int) string {
	var denied []normal.Formula
	for _, part := range conjunction.Conjuncts() {
		if part.Kind == normal.Equal && isDecided(part.Atom) && (part.Atom.Terms[0] == part.Atom.Terms[1]) == part.Negated {
			return fmt.Sprintf("%s is never %v", format(task, part.Source, variables, slots), !part.Negated)
		}
		if part.Negated {
			denied = append(denied, part)
		}
	}
	slices.SortFunc(denied, compareAtoms)
	for _, part := range conjunction.Conjuncts() {
		if _, found := slices.BinarySearchFunc(denied, part, compareAtoms); found && !part.Negated {
			return "it needs " + format(task, part.Source, variables, slots) + " to be both true and false"
		}
	}
	return ""
}

func compareAtoms(a, b normal.Formula) int {
	return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Atom.Predicate, b.Atom.Predicate), slices.Compare(a.Atom.Terms, b.Atom.Terms))
}

// isDecided reports whether an equation has the same truth value under every binding.
func isDecided(equation model.Atom) bool {
	left, right := equation.Terms[0], equation.Terms[1]
	return left == right || !left.IsVariable() && !right.IsVariable()
}
