package engine

import (
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/search/improve"
)

// Polish takes the redundant steps out of the plan that won the race, and says how many. It then makes the plan
// cheaper, and may prove it a cheapest one. A named back end is compared by its own plan, so that is spared the latter.
func (e *Engine) Polish(meter *limit.Meter, plan *Plan) (removed int, isOptimal bool) {
	work := e.Stats.Work
	if e.settings.Only != nil {
		work = 0
	}
	if plan.Task == nil {
		if e.features.Within(stepPolishingAccepts) {
			plan.steps, removed = improve.PolishSteps(meter, plan.schemas, plan.steps, work)
		}
		return removed, false
	}
	length := len(plan.Actions)
	plan.Actions = improve.RemoveRedundant(meter, plan.Task, plan.Actions)
	if removed = length - len(plan.Actions); e.settings.Only == nil {
		plan.Actions, isOptimal = improve.Polish(meter, plan.Task, plan.Actions, work, e.settings.Seed)
	}
	return removed, isOptimal
}
