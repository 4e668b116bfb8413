package improve

import (
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// costTree is a search tree that keeps the cheapest known way to each state.
type costTree struct {
	*space.Space
	task  *ground.Task
	costs packed.Rows[float64] // by state
}

func newCostTree(task *ground.Task) *costTree {
	return &costTree{Space: space.New(task), task: task, costs: packed.NewRows[float64](1)}
}

func (t *costTree) restart(start ground.State) {
	t.Restart(start, nil)
	t.costs.Clear()
	t.costs.Append(0)
}

func (t *costTree) cost(id ground.StateID) float64 { return t.costs.At(int(id))[0] }

// step leaves a successor in the Child cursor, and reports whether this is the cheapest way to it so far.
func (t *costTree) step(from ground.StateID, action ground.Action) (id ground.StateID, cheaper bool) {
	id, isNew := t.Step(from, action)
	if isNew {
		t.costs.Append(t.cost(from) + t.task.CostIn(t.Parent, action))
	}
	return id, isNew || t.relax(from, edge{id, action, t.task.CostIn(t.Parent, action)})
}

// relax takes a step as the way to a known state, if that is cheaper.
func (t *costTree) relax(from ground.StateID, e edge) (cheaper bool) {
	cost := t.cost(from) + e.cost
	if cheaper = isBelow(cost, t.cost(e.to)); cheaper {
		t.costs.At(int(e.to))[0] = cost
		t.Reroute(e.to, from, e.action)
	}
	return cheaper
}

type edge struct {
	to     ground.StateID
	action ground.Action
	cost   float64
}
