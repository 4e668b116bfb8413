package lint

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// Contradiction says why the literals of an action's precondition cannot all hold, or returns "".
func Contradiction(task *model.Task, action *model.Action) string {
	return contradiction(task, &action.Precondition, action.Parameters, action.Slots)
}

// contradiction says why the literals of a conjunction cannot all hold, or returns "".
func contradiction(task *model.Task, conjunction *model.Condition, variables []model.Variable, slots int) (reason string) {
	var denied []*model.Condition
	eachLiteral(conjunction, true, func(c *model.Condition, want bool) {
		if c.Connective == model.Equal && isDecided(c) && (c.Atom.Terms[0] == c.Atom.Terms[1]) != want {
			reason = cmp.Or(reason, fmt.Sprintf("%s is never %v", format(task, c, variables, slots), want))
		} else if !want {
			denied = append(denied, c)
		}
	})
	if reason != "" || denied == nil {
		return reason
	}
	slices.SortFunc(denied, compareLiterals)
	eachLiteral(conjunction, true, func(c *model.Condition, want bool) {
		if !want || reason != "" {
			return
		}
		if _, found := slices.BinarySearchFunc(denied, c, compareLiterals); found {
			reason = "it needs " + format(task, c, variables, slots) + " to be both true and false"
		}
	})
	return reason
}

// eachLiteral visits the atoms and equations whose truth value a condition fixes.
func eachLiteral(c *model.Condition, want bool, visit func(c *model.Condition, want bool)) {
	switch {
	case c.Connective == model.Not:
		eachLiteral(&c.Parts[0], !want, visit)
	case c.Connective == model.And && want, c.Connective == model.Or && !want:
		for i := range c.Parts {
			eachLiteral(&c.Parts[i], want, visit)
		}
	case c.Connective == model.Equal || c.Connective == model.Holds:
		visit(c, want)
	}
}

func compareLiterals(a, b *model.Condition) int {
	return cmp.Or(cmp.Compare(a.Connective, b.Connective), cmp.Compare(a.Atom.Predicate, b.Atom.Predicate), slices.Compare(a.Atom.Terms, b.Atom.Terms))
}

// isDecided reports whether an equation has the same truth value under every binding.
func isDecided(equation *model.Condition) bool {
	left, right := equation.Atom.Terms[0], equation.Atom.Terms[1]
	return left == right || !left.IsVariable() && !right.IsVariable()
}
