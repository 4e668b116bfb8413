package solvecmd

import (
	"fmt"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

func describePlan(plan cairn.Plan) string {
	return units.Count(len(plan.Steps), "step", "steps") + ", cost " + units.Cost(plan.Cost)
}

// formatPlan writes a plan in the competition's format.
func formatPlan(plan cairn.Plan) []byte { return appendCostLine(appendSteps(nil, plan.Steps), plan) }

func appendSteps(text []byte, steps []string) []byte {
	for _, step := range steps {
		text = append(append(text, step...), '\n')
	}
	return text
}

func appendCostLine(text []byte, plan cairn.Plan) []byte {
	kind := "general"
	if plan.UnitCost {
		kind = "unit"
	}
	return fmt.Appendf(text, "%s%s (%s cost)\n", costLinePrefix, units.Cost(plan.Cost), kind)
}

const costLinePrefix = "; cost = "
