package pddltest

import "math"

// Cheapest returns the cost of a cheapest plan, or +Inf, by Dijkstra's algorithm.
func (in *Interpreter) Cheapest() float64 {
	open, closed := map[State]float64{in.Initial(): 0}, map[State]bool{}
	for len(open) > 0 {
		var state State
		cost := math.Inf(1)
		for s, c := range open {
			if c < cost {
				state, cost = s, c
			}
		}
		if in.IsGoal(state) {
			return cost
		}
		delete(open, state)
		closed[state] = true
		for _, step := range in.Successors(state) {
			if known, isOpen := open[step.Next]; !closed[step.Next] && (!isOpen || cost+step.Cost < known) {
				open[step.Next] = cost + step.Cost
			}
		}
	}
	return math.Inf(1)
}
