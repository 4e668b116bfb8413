package improve

import (
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// maxNeighbours bounds the memory of one neighbourhood.
const maxNeighbours = 4 << 20

// shortcut is plan neighbourhood graph search (Nakhost and Müller, 2010). It grows a graph breadth
// first from all states of a plan until the meter stops, and returns the cheapest plan in it.
func (t *costTree) shortcut(meter *limit.Meter, plan []ground.Action) []ground.Action {
	t.restart(t.task.Initial())
	id := space.Root
	for _, a := range plan {
		id, _ = t.step(id, a)
	}
	goals := []ground.StateID{id}
	var edges packed.Lists[edge] // by state
	var actions []ground.Action
	var out []edge
	// The plan's own states are always expanded, so the graph holds the plan.
	for onPlan := t.Len(); edges.Len() < t.Len(); edges.Append(out) {
		from := ground.StateID(edges.Len())
		if meter.Spend(len(actions)*(t.StepWork()+20)) != nil || len(edges.Items()) > maxNeighbours {
			if edges.Len() >= onPlan {
				break
			}
		}
		t.Visit(from)
		actions, out = t.AppendApplicable(actions[:0], t.Parent), out[:0]
		for _, a := range actions {
			before := t.Len()
			to, _ := t.step(from, a)
			if out = append(out, edge{to, a}); t.Len() > before && t.Child.HoldsAll(t.task.Goal()) {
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
	return t.AppendPath(nil, best)
}

type edge struct {
	to     ground.StateID
	action ground.Action
}

// settle makes the way to each state the cheapest in the graph, by Dijkstra's algorithm.
func (t *costTree) settle(edges *packed.Lists[edge]) {
	var open moveHeap
	settledAt := make([]float64, edges.Len()) // the cost, plus one, at which the edges were followed
	for open.push(move{from: space.Root}); len(open) > 0; {
		from := open.pop().from
		if settledAt[from] == t.cost(from)+1 {
			continue
		}
		settledAt[from] = t.cost(from) + 1
		for _, e := range edges.At(int(from)) {
			cost := t.cost(from) + t.task.Cost(e.action)
			t.relax(from, e.action, e.to)
			if int(e.to) < edges.Len() && settledAt[e.to] != t.cost(e.to)+1 && !isBelow(t.cost(e.to), cost) {
				open.push(move{key: float32(cost), from: e.to})
			}
		}
	}
}
