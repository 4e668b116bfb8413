package improve

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// tree holds states, each with the cheapest known way to it.
type tree struct {
	task     *ground.Task
	sim      *ground.Simulator
	registry *ground.Registry
	nodes    packed.Rows[node] // by state

	parent, child ground.State
	parentID      ground.StateID
	stepWork      int
}

type node struct {
	cost   float64
	parent ground.StateID
	action ground.Action
}

const (
	root    ground.StateID = 0
	noState ground.StateID = -1
)

func newTree(task *ground.Task) *tree {
	return &tree{
		task: task, sim: task.NewSimulator(), registry: task.NewRegistry(), nodes: packed.NewRows[node](1),
		parent: task.Initial(), child: task.Initial(), stepWork: 60 + task.NumFacts()/64 + 2*task.NumRules(),
	}
}

// restart leaves only a root, which is also in child.
func (t *tree) restart(start ground.State) {
	t.registry.Clear()
	t.nodes.Clear()
	t.registry.Insert(start)
	t.nodes.Append(node{parent: noState})
	t.child.CopyFrom(start)
	t.parentID = noState
}

func (t *tree) cost(id ground.StateID) float64 { return t.nodes.At(int(id))[0].cost }

// visit loads a state into parent.
func (t *tree) visit(id ground.StateID) {
	if id != t.parentID {
		t.registry.Load(id, t.parent)
		t.parentID = id
	}
}

// step leaves a successor in child, and reports whether this is the cheapest way to it so far.
func (t *tree) step(from ground.StateID, action ground.Action) (id ground.StateID, cheaper bool) {
	t.visit(from)
	t.sim.Apply(t.parent, action, t.child)
	way := node{t.cost(from) + t.task.Cost(action), from, action}
	id, isNew := t.registry.Insert(t.child)
	if isNew {
		t.nodes.Append(way)
	} else if !isBelow(way.cost, t.cost(id)) {
		return id, false
	}
	t.nodes.At(int(id))[0] = way
	return id, true
}

func (t *tree) path(id ground.StateID) (plan []ground.Action) {
	for id != root {
		n := t.nodes.At(int(id))[0]
		plan, id = append(plan, n.action), n.parent
	}
	slices.Reverse(plan)
	return plan
}

// isBelow compares sums of costs, whose last digits depend on the order of adding.
func isBelow(cost, bound float64) bool { return cost < bound-bound*1e-12 }

func costOf(task *ground.Task, plan []ground.Action) (cost float64) {
	for _, a := range plan {
		cost += task.Cost(a)
	}
	return cost
}
