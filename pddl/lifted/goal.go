package lifted

import (
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// maxGoals bounds the expansion of universal goals.
const maxGoals = 1 << 24

type goalLiteral struct {
	predicate Predicate
	arguments []Object
	negated   bool
}

// addGoal lists a goal as literals. A universal goal gives some for each binding, and a choice gives a derived atom.
func (c *compiler) addGoal(f *normal.Formula, binding Binding) {
	if !c.covered || c.meter.Spend(8) != nil {
		return
	}
	switch f.Kind {
	case normal.Holds:
		c.addGoalLiteral(c.patternOf(f.Atom), f.Negated, binding)
	case normal.Equal:
		c.addGoalLiteral(Pattern{predicate: c.equality(), terms: f.Atom.Terms}, f.Negated, binding)
	case normal.And:
		for i := range f.Parts {
			c.addGoal(&f.Parts[i], binding)
		}
	case normal.ForAll:
		c.expandGoal(f.Variables, f.Body(), binding)
	case normal.Or, normal.Exists:
		c.addGoalLiteral(c.standIn(f), false, binding)
	}
}

func (c *compiler) addGoalLiteral(pattern Pattern, negated bool, binding Binding) {
	arguments, _ := pattern.AppendArguments(make([]Object, 0, len(pattern.terms)), binding)
	c.goal = append(packed.Grow(c.goal, 1), goalLiteral{pattern.predicate, arguments, negated})
	c.predicates[pattern.predicate].negated = c.predicates[pattern.predicate].negated || negated
	c.covered = c.covered && len(c.goal) < maxGoals
}

func (c *compiler) expandGoal(variables []model.Variable, body *normal.Formula, binding Binding) {
	if len(variables) == 0 {
		c.addGoal(body, binding)
		return
	}
	for _, binding[variables[0].Slot] = range c.model.Types[variables[0].Type].Members {
		if c.expandGoal(variables[1:], body, binding); !c.covered || c.meter.Spend(1) != nil {
			return
		}
	}
}
