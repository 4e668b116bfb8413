package improve

import (
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// maxNeighbours bounds the memory of one neighbourhood.
const maxNeighbours = 4 << 20

// shortcut is plan neighbourhood graph search (Nakhost and Müller, 2010). It grows a graph breadth
// first from all states of a plan until the meter stops, and returns the cheapest plan in it.
func (t *tree) shortcut(meter *limit.Meter, plan []ground.Action) []ground.Action {
	t.restart(t.task.Initial())
	id := root
	for _, a := range plan {
		id, _ = t.step(id, a)
	}
	goals := []ground.StateID{id}
	var edges packed.Lists[edge] // by state
	var actions []ground.Action
	var out []edge
	// The plan's own states are always expanded, so the graph holds the plan.
	for onPlan := t.registry.Len(); edges.Len() < t.registry.Len(); edges.Append(out) {
		from := ground.StateID(edges.Len())
		if meter.Spend(len(actions)*(t.stepWork+20)) != nil || len(edges.Items()) > maxNeighbours {
			if edges.Len() >= onPlan {
				break
			}
		}
		t.visit(from)
		actions, out = t.sim.AppendApplicable(actions[:0], t.parent), out[:0]
		for _, a := range actions {
			before := t.registry.Len()
			to, _ := t.step(from, a)
			if out = append(out, edge{to, a}); t.registry.Len() > before && t.child.HoldsAll(t.task.Goal()) {
				goals = append(goals, to)
			}
		}
	}
	t.settle(&edges)
	best := goals[0]
	for _, goal := range goals {
		if t.cost(goal) < t.cost(best) {
			best = goal
		}
	}
	return t.path(best)
}

type edge struct {
	to     ground.StateID
	action ground.Action
}

// settle makes the way to each state the cheapest in the graph, by Dijkstra's algorithm.
func (t *tree) settle(edges *packed.Lists[edge]) {
	var open moveHeap
	settledAt := make([]float64, edges.Len()) // the cost, plus one, at which the edges were followed
	for open.push(move{from: root}); len(open) > 0; {
		from := open.pop().from
		if settledAt[from] == t.cost(from)+1 {
			continue
		}
		settledAt[from] = t.cost(from) + 1
		for _, e := range edges.At(int(from)) {
			cost := t.cost(from) + t.task.Cost(e.action)
			if isBelow(cost, t.cost(e.to)) {
				t.nodes.At(int(e.to))[0] = node{cost, from, e.action}
			}
			if int(e.to) < edges.Len() && settledAt[e.to] != t.cost(e.to)+1 && !isBelow(t.cost(e.to), cost) {
				open.push(move{key: float32(cost), from: e.to})
			}
		}
	}
}
