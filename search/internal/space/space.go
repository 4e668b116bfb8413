// Package space is the part of a state space that a forward search has reached: each state once,
// with the way there.
package space

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// Accepts is where states with the same facts have the same future, so that a search may keep only one of them.
const Accepts = feature.Classical

// Root is the number of the state that a Space starts from.
const Root ground.StateID = 0

// Space is a search tree with two cursors: the state being expanded, and its latest successor.
type Space struct {
	Parent, Child ground.State
	Stats         search.Stats

	prune    search.Hook
	sim      *ground.Simulator
	registry *ground.Registry
	edges    packed.Rows[edge] // by state
	leaps    packed.Lists[ground.Action]
	parentID ground.StateID
	stepWork int
}

type edge struct {
	parent ground.StateID
	action ground.Action // or, if negative, the complement of a leap's number
}

// New returns an empty space for a task.
func New(task *ground.Task) *Space {
	return &Space{
		Parent: task.Initial(), Child: task.Initial(),
		sim: task.NewSimulator(), registry: task.NewRegistry(), edges: packed.NewRows[edge](1),
		stepWork: StepWork(task),
	}
}

// StepWork returns about the work of applying an action to a state, and registering the result.
func StepWork(task *ground.Task) int {
	return 60 + task.NumFacts()/64 + 2*task.NumRules() + 2*(task.NumEffects()-task.NumActions())/max(1, task.NumActions())
}

// Restart forgets all states but a new root, which both cursors then hold.
func (s *Space) Restart(root ground.State, prune search.Hook) {
	s.registry.Clear()
	s.edges.Clear()
	s.leaps.Clear()
	s.registry.Insert(root)
	s.edges.Append(edge{})
	s.Parent.CopyFrom(root)
	s.Child.CopyFrom(root)
	s.parentID, s.prune = Root, prune
}

// Len returns the number of states.
func (s *Space) Len() int { return s.registry.Len() }

// StepWork returns about the work of one Step.
func (s *Space) StepWork() int { return s.stepWork }

// Visit moves the Parent cursor to a state.
func (s *Space) Visit(id ground.StateID) {
	if id != s.parentID {
		s.registry.Load(id, s.Parent)
		s.parentID = id
	}
}

// Step applies an action to a state, and leaves the two in the cursors. It returns the successor's
// number, unless the hook cuts it.
func (s *Space) Step(from ground.StateID, action ground.Action) (id ground.StateID, isNew bool) {
	s.Visit(from)
	s.sim.Apply(s.Parent, action, s.Child)
	if s.prune != nil && s.prune(s.Parent, action, s.Child) {
		s.Stats.Pruned++
		return 0, false
	}
	if id, isNew = s.registry.Insert(s.Child); isNew {
		s.edges.Append(edge{from, action})
	}
	return id, isNew
}

// Reroute makes a step the way to a known state.
func (s *Space) Reroute(id, from ground.StateID, action ground.Action) {
	s.edges.At(int(id))[0] = edge{from, action}
}

// Advance applies an action to the Child cursor, on the way to a Leap. It returns at least the facts that change.
func (s *Space) Advance(action ground.Action) []ground.Fact { return s.sim.Advance(s.Child, action) }

// Leap is Step for several actions, which Advance has applied to the state from. The hook does not
// see a leap.
func (s *Space) Leap(from ground.StateID, actions []ground.Action) (id ground.StateID, isNew bool) {
	if id, isNew = s.registry.Insert(s.Child); isNew {
		s.edges.Append(edge{from, ^ground.Action(s.leaps.Len())})
		s.leaps.Append(actions)
	}
	return id, isNew
}

// AppendApplicable appends the actions that apply in a state.
func (s *Space) AppendApplicable(list []ground.Action, state ground.State) []ground.Action {
	return s.sim.AppendApplicable(list, state)
}

// AppendPath appends the actions that lead from the root to a state.
func (s *Space) AppendPath(plan []ground.Action, id ground.StateID) []ground.Action {
	first := len(plan)
	for id != Root {
		e := s.edges.At(int(id))[0]
		if id = e.parent; e.action >= 0 {
			plan = append(plan, e.action)
			continue
		}
		for _, action := range slices.Backward(s.leaps.At(int(^e.action))) {
			plan = append(plan, action)
		}
	}
	slices.Reverse(plan[first:])
	return plan
}

// Solved returns the result of a search that has reached the goal in a state.
func (s *Space) Solved(id ground.StateID) search.Result {
	return search.Result{Outcome: search.Solved, Plan: s.AppendPath(nil, id), Stats: s.Stats}
}

// Exhausted returns the result of a complete search that has run out of states.
func (s *Space) Exhausted() search.Result {
	if s.Stats.Pruned > 0 {
		return search.Result{Outcome: search.GaveUp, Stats: s.Stats}
	}
	return search.Result{Outcome: search.Unsolvable, Stats: s.Stats}
}
