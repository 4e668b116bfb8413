package improve

import (
	"cmp"
	"math"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/ticks"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// The searches for a cheaper plan add costs as floats, whose last digits depend on the order of adding. Which plan is
// kept, and whether it is called optimal, never rests on those digits.
const (
	// noise is the relative difference below which those searches take two sums for equal.
	noise = 1e-12
	// clearGap is a relative difference that no rounding explains, even in the longest plan.
	clearGap = 1e-6
)

func isBelow(cost, bound float64) bool { return cost < bound-bound*noise }

// floatsResolve reports whether sums up to a cost differ by far more than noise if they differ at all. Only then does a
// search by floats prove that no plan is cheaper.
func floatsResolve(task *ground.Task, cost float64) bool {
	scale, err := ticks.NewScale(inspect.Costs(task))
	return err == nil && scale.Limit(cost).Less(ticks.Few(0.01/noise))
}

// A pricedPlan is a plan with its cost as a float.
type pricedPlan struct {
	plan []ground.Action
	cost float64
}

func priced(task *ground.Task, plan []ground.Action) pricedPlan {
	return pricedPlan{plan, task.PlanCost(task.Initial(), plan)}
}

// compare compares the exact costs of two plans.
func (p pricedPlan) compare(task *ground.Task, other pricedPlan) int {
	if !task.Features().Has(feature.ActionCosts) || math.Abs(p.cost-other.cost) > clearGap*p.cost {
		return cmp.Compare(p.cost, other.cost)
	}
	return inspect.ExactCost(task, p.plan).Cmp(inspect.ExactCost(task, other.plan))
}
