// Package exact answers questions about a small task by enumerating its states.
package exact

import (
	"errors"
	"fmt"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// accepts is where a state is its facts.
const accepts = feature.Classical

// ErrTooManyStates is wrapped by the error for a task that has more states than allowed.
var ErrTooManyStates = errors.New("too many states")

// A Space is the states that are reachable in a task, and the transitions between them. The states
// are numbered breadth first, from the initial state.
type Space struct {
	task     *ground.Task
	registry *ground.Registry

	// By state, its applicable actions and where each leads.
	actions    packed.Lists[ground.Action]
	successors packed.Lists[int32]
}

// Enumerate returns the space of a task that has at most maxStates reachable states. Those of
// a task as it was written are the states of [ground.Whole].
func Enumerate(meter *limit.Meter, task *ground.Task, maxStates int) (*Space, error) {
	if err := inspect.Require("the enumeration of states", task.Features(), accepts); err != nil {
		return nil, err
	}
	s := &Space{task: task, registry: task.NewRegistry()}
	simulator := task.NewSimulator()
	state, next := task.Initial(), task.Initial()
	s.registry.Insert(state)
	var actions []ground.Action
	var successors []int32
	for id := 0; id < s.Len(); id++ { //nolint:intrange // the loop adds states
		s.Load(id, state)
		actions, successors = simulator.AppendApplicable(actions[:0], state), successors[:0]
		for _, a := range actions {
			simulator.Apply(state, a, next)
			successor, _ := s.registry.Insert(next)
			successors = append(successors, int32(successor))
			if s.Len() > maxStates {
				return nil, fmt.Errorf("%w: more than %d are reachable", ErrTooManyStates, maxStates)
			}
			if err := meter.Spend(50 + task.NumFacts()/16); err != nil {
				return nil, err
			}
		}
		s.actions.Append(actions)
		s.successors.Append(successors)
	}
	return s, nil
}

// Len returns the number of states.
func (s *Space) Len() int { return s.registry.Len() }

// Load writes a state over another.
func (s *Space) Load(id int, into ground.State) { s.registry.Load(ground.StateID(id), into) }

// Transitions returns the actions that apply in a state, and the state that each leads to.
func (s *Space) Transitions(id int) (actions []ground.Action, successors []int32) {
	return s.actions.At(id), s.successors.At(id)
}

// All iterates over the states. Each is valid until the next.
func (s *Space) All(yield func(int, ground.State) bool) {
	state := s.task.Initial()
	for id := range s.Len() {
		if s.Load(id, state); !yield(id, state) {
			return
		}
	}
}

// Distances returns, by state, the length of a shortest plan from it. It is -1 for a deadlock
// (Definition 14).
func (s *Space) Distances() []int {
	predecessors := packed.Invert[int32](&s.successors, s.Len())
	distances := make([]int, s.Len())
	var queue []int32
	for id, state := range s.All {
		if state.HoldsAll(s.task.Goal()) {
			queue = append(queue, int32(id))
		} else {
			distances[id] = -1
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, id := range predecessors.At(int(queue[0])) {
			if distances[id] < 0 {
				distances[id] = distances[queue[0]] + 1
				queue = append(queue, id)
			}
		}
	}
	return distances
}
