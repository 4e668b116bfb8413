package astar

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/ticks"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// scaledCosts are a task's costs in the two forms that a search needs: ticks, in which the costs of paths are exact,
// and the small whole numbers that estimates work with.
type scaledCosts struct {
	ticks.Scale
	task *ground.Task
	base []ticks.Count // by action

	// whole is by action, in grains. It is rounded down, and leaves out what depends on the state, so that
	// estimates stay admissible.
	whole []int32
	grain ticks.Count
}

const (
	// The median cost has at most so many grains, and no cost more than maxGrains. So a few huge costs
	// neither overflow an estimate nor round all the others to 0.
	medianGrains = 1 << 16
	maxGrains    = 1 << 22
)

// newScaledCosts chooses a tick that also divides some other amounts.
func newScaledCosts(task *ground.Task, others ...float64) (*scaledCosts, error) {
	costs := slices.AppendSeq(others, inspect.Costs(task))
	scale, err := ticks.NewScale(slices.Values(costs))
	if err != nil {
		return nil, fmt.Errorf("%w: %w", pddl.ErrUnsupported, err)
	}
	p := &scaledCosts{Scale: scale, task: task, grain: ticks.Few(1)}
	if costs = slices.DeleteFunc(costs, func(cost float64) bool { return cost == 0 }); len(costs) > 0 {
		slices.Sort(costs)
		p.grain = p.Of(costs[len(costs)/2]).Plus(ticks.Few(medianGrains - 1)).Over(ticks.Few(medianGrains))
	}
	for a := range ground.Action(task.NumActions()) {
		p.base = append(p.base, p.Of(task.Cost(a)))
		p.whole = append(p.whole, int32(p.base[a].Over(p.grain).AtMost(maxGrains)))
	}
	return p, nil
}

// step returns the ticks that an action costs in a state.
func (p *scaledCosts) step(state ground.State, a ground.Action) ticks.Count {
	cost := p.base[a]
	if p.task.CostsDependOnState() {
		for condition, amount := range p.task.Surcharges(a) {
			if state.HoldsAll(condition) {
				cost = cost.Plus(p.Of(amount))
			}
		}
	}
	return cost
}
