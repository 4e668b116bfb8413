package engine

import (
	"context"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/validate"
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
		return e.polishSteps(meter, plan, work), false
	}
	length := len(plan.Actions)
	plan.Actions = improve.RemoveRedundant(meter, plan.Task, plan.Actions)
	if removed = length - len(plan.Actions); e.settings.Only == nil {
		plan.Actions, isOptimal = improve.Polish(meter, plan.Task, plan.Actions, work, e.settings.Seed)
	}
	return removed, isOptimal
}

func (e *Engine) polishSteps(meter *limit.Meter, plan *Plan, work int64) (removed int) {
	shorter := *plan
	shorter.steps, removed = improve.PolishSteps(meter, plan.schemas, plan.steps, work)
	// A step that the goal does not need may spare a later one a cost, which only the validator works out.
	if removed > 0 && plan.schemas.CostsDependOnState() {
		ctx := limit.WithMeter(context.Background(), meter)
		before, errBefore := validate.Steps(ctx, e.parsed, plan.Names())
		if after, err := validate.Steps(ctx, e.parsed, shorter.Names()); errBefore != nil || err != nil || after.Cost > before.Cost {
			return 0
		}
	}
	*plan = shorter
	return removed
}
