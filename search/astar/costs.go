package astar

import (
	"math"
	"slices"

	"github.com/cairn-planner/cairn/internal/ticks"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// scaledCosts are a task's costs in the two forms that a search needs: ticks, in which the costs of paths are exact,
// and the small whole numbers that estimates work with.
type scaledCosts struct {
	ticks.Scale
	task *ground.Task
	base []float64 // by action, in ticks

	// whole is by action, in grains. It is rounded down, and leaves out what depends on the state, so that
	// estimates stay admissible.
	whole []int32
	grain float64 // in ticks
}

const (
	// The median cost has at most so many grains, and no cost more than maxGrains. So a few huge costs
	// neither overflow an estimate nor round all the others to 0.
	medianGrains = 1 << 16
	maxGrains    = 1 << 22
)

func newScaledCosts(task *ground.Task) *scaledCosts {
	var costs []float64
	for a := range ground.Action(task.NumActions()) {
		costs = append(costs, task.Cost(a))
		for _, amount := range task.Surcharges(a) {
			costs = append(costs, amount)
		}
	}
	p := &scaledCosts{Scale: ticks.NewScale(costs), task: task, grain: 1}
	if costs = slices.DeleteFunc(costs, func(cost float64) bool { return cost == 0 }); len(costs) > 0 {
		slices.Sort(costs)
		if p.grain = p.Of(costs[len(costs)/2]) / medianGrains; p.Exact() {
			p.grain = math.Ceil(p.grain)
		}
		p.grain = max(p.grain, math.SmallestNonzeroFloat64)
	}
	for a := range ground.Action(task.NumActions()) {
		p.base = append(p.base, p.Of(task.Cost(a)))
		p.whole = append(p.whole, int32(min(p.base[a]/p.grain, maxGrains)))
	}
	return p
}

// step returns the ticks that an action costs in a state.
func (p *scaledCosts) step(state ground.State, a ground.Action) float64 {
	cost := p.base[a]
	if p.task.CostsDependOnState() {
		for condition, amount := range p.task.Surcharges(a) {
			if state.HoldsAll(condition) {
				cost += p.Of(amount)
			}
		}
	}
	return cost
}
