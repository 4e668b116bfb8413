package lint

import (
	"fmt"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// contradiction says why the literals of a conjunction cannot all hold, or returns "".
func contradiction(task *model.Task, conjunction *model.Condition, variables []model.Variable, slots int) string {
	wanted := map[string]bool{}
	var visit func(c *model.Condition, want bool) string
	visit = func(c *model.Condition, want bool) string {
		switch {
		case c.Connective == model.Not:
			return visit(&c.Parts[0], !want)
		case c.Connective == model.And && want, c.Connective == model.Or && !want:
			for i := range c.Parts {
				if reason := visit(&c.Parts[i], want); reason != "" {
					return reason
				}
			}
		case c.Connective == model.Equal && isDecided(c) && (c.Atom.Terms[0] == c.Atom.Terms[1]) != want:
			return fmt.Sprintf("%s is never %v", format(task, c, variables, slots), want)
		case c.Connective == model.Equal || c.Connective == model.Holds:
			key := fmt.Sprint(c.Connective, c.Atom)
			if earlier, seen := wanted[key]; seen && earlier != want {
				return "it needs " + format(task, c, variables, slots) + " to be both true and false"
			}
			wanted[key] = want
		}
		return ""
	}
	return visit(conjunction, true)
}

// isDecided reports whether an equation has the same truth value under every binding.
func isDecided(equation *model.Condition) bool {
	left, right := equation.Atom.Terms[0], equation.Atom.Terms[1]
	return left == right || !left.IsVariable() && !right.IsVariable()
}
