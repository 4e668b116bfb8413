package inspect

import (
	"iter"
	"math/big"

	"github.com/cairn-planner/cairn/internal/ticks"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Costs iterates over every amount that a step may pay.
func Costs(task *ground.Task) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		for a := range ground.Action(task.NumActions()) {
			if !yieldCosts(task, a, func([]ground.Fact) bool { return true }, yield) {
				return
			}
		}
	}
}

// ExactCost returns what a plan costs. Two such sums may differ where those of [ground.Task.PlanCost] do not.
func ExactCost(task *ground.Task, plan []ground.Action) *big.Rat {
	return ticks.Sum(func(yield func(float64) bool) {
		sim, state := task.NewSimulator(), task.Initial()
		for i := 0; i < len(plan) && yieldCosts(task, plan[i], state.HoldsAll, yield); i++ {
			if task.CostsDependOnState() {
				sim.Apply(state, plan[i], state)
			}
		}
	})
}

func yieldCosts(task *ground.Task, a ground.Action, isDue func(condition []ground.Fact) bool, yield func(float64) bool) bool {
	for condition, amount := range task.Surcharges(a) {
		if isDue(condition) && !yield(amount) {
			return false
		}
	}
	return yield(task.Cost(a))
}
