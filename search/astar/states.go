package astar

import (
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/astar/internal/symmetry"
)

// stateStore numbers states, and gives symmetric ones the same number (Domshlak, Katz and Shleyfman, 2012).
// Each node still stands for the state that its path leads to, so plans and landmarks need no mapping.
type stateStore struct {
	sim     *ground.Simulator
	classes *ground.Registry

	// The rest is nil without symmetries.
	symmetries *symmetry.Group
	expanded   *ground.Registry
	start      ground.State
	canonical  ground.State
}

func newStateStore(task *ground.Task, start ground.State, symmetries *symmetry.Group) stateStore {
	s := stateStore{sim: task.NewSimulator(), classes: task.NewRegistry(), symmetries: symmetries}
	if symmetries != nil {
		s.expanded, s.start, s.canonical = task.NewRegistry(), start, start.Clone()
	}
	return s
}

// classify returns the number of a state.
func (s *stateStore) classify(state ground.State) (class ground.StateID, isNew bool, work int) {
	if s.symmetries != nil {
		s.canonical.CopyFrom(state)
		work, state = s.symmetries.Canonize(s.canonical), s.canonical
	}
	class, isNew = s.classes.Insert(state)
	return class, isNew, work
}

// keep returns the number under which the children of a node find its state.
func (s *stateStore) keep(state ground.State) (kept ground.StateID) {
	if s.symmetries != nil {
		kept, _ = s.expanded.Insert(state)
	}
	return kept
}

// load writes the state of a node, whose parent may be nil.
func (s *stateStore) load(n, parent *node, state ground.State) {
	switch {
	case s.symmetries == nil:
		s.classes.Load(n.class, state)
	case parent == nil:
		state.CopyFrom(s.start)
	default:
		s.expanded.Load(parent.kept, state)
		s.sim.Apply(state, n.action, state)
	}
}
