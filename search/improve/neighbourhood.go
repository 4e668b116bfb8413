package improve

import (
	"cmp"
	"math"
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// maxNeighbours bounds the memory of one neighbourhood.
const maxNeighbours = 4 << 20

// shortcut is plan neighbourhood graph search (Nakhost and Müller, 2010). It grows a graph breadth
// first from all states of a plan until the meter stops, and returns the cheapest plan in it. If the graph is
// complete, that is the cheapest of all.
func (t *costTree) shortcut(meter *limit.Meter, plan []ground.Action) (_ []ground.Action, isComplete bool) {
	t.restart(t.task.Initial())
	var goals []ground.StateID
	for i, id := 0, space.Root; ; i++ {
		if t.Child.HoldsAll(t.task.Goal()) {
			goals = append(goals, id)
		}
		if i == len(plan) {
			break
		}
		id, _ = t.step(id, plan[i])
	}
	var edges packed.Lists[edge] // by state
	var actions []ground.Action
	var out []edge
	onPlan := t.Len()
	for ; edges.Len() < t.Len(); edges.Append(out) {
		from := ground.StateID(edges.Len())
		if meter.Spend(len(actions)*(t.StepWork()+20)) != nil || len(edges.Items()) > maxNeighbours {
			break
		}
		t.Visit(from)
		actions, out = t.AppendApplicable(actions[:0], t.Parent), out[:0]
		for _, a := range actions {
			before := t.Len()
			to, _ := t.step(from, a)
			if out = append(out, edge{to, a, t.task.CostIn(t.Parent, a)}); t.Len() > before && t.Child.HoldsAll(t.task.Goal()) {
				goals = append(goals, to)
			}
		}
	}
	if edges.Len() < onPlan {
		return plan, false
	}
	t.settle(&edges)
	best := slices.MinFunc(goals, func(a, b ground.StateID) int { return cmp.Compare(t.cost(a), t.cost(b)) })
	return t.AppendPath(nil, best), edges.Len() == t.Len()
}

// settle makes the way to each state the cheapest in the graph, by Dijkstra's algorithm.
func (t *costTree) settle(edges *packed.Lists[edge]) {
	var open packed.Heap[ground.StateID]
	queuedAt := slices.Repeat([]float64{math.Inf(1)}, edges.Len())
	for open.Push(0, space.Root); open.Len() > 0; {
		cost, from := open.Pop()
		if cost > queuedAt[from] {
			continue
		}
		for _, e := range edges.At(int(from)) {
			if t.relax(from, e); int(e.to) < edges.Len() && t.cost(e.to) < queuedAt[e.to] {
				queuedAt[e.to] = t.cost(e.to)
				open.Push(t.cost(e.to), e.to)
			}
		}
	}
}
