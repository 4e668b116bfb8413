package pddltest

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Space is the outcome of a breadth-first search.
type Space struct {
	States   []State // the reachable ones, nearest first; States[0] is the initial state
	Solvable bool
	Plan     []string // a shortest one, if the task is solvable
}

// Explore visits every reachable state.
func (in *Interpreter) Explore() Space {
	space, _ := in.ExploreUpTo(math.MaxInt)
	return space
}

// ExploreUpTo gives up when it has found more than the given number of states.
func (in *Interpreter) ExploreUpTo(most int) (space Space, complete bool) {
	space.States = []State{in.Initial()}
	paths := map[State][]string{space.States[0]: {}}
	for i := 0; i < len(space.States); i++ {
		if len(space.States) > most {
			return space, false
		}
		state := space.States[i]
		if !space.Solvable && in.IsGoal(state) {
			space.Solvable, space.Plan = true, paths[state]
		}
		for _, transition := range in.Successors(state) {
			if _, seen := paths[transition.Next]; !seen {
				paths[transition.Next] = append(slices.Clip(paths[state]), transition.Step)
				space.States = append(space.States, transition.Next)
			}
		}
	}
	return space, true
}

// Replay returns the cost of a valid plan, or else says what is wrong with it.
func (in *Interpreter) Replay(plan []string) (cost float64, err error) {
	state := in.Initial()
	for i, step := range plan {
		transition, applicable := in.Apply(state, step)
		if !applicable {
			return 0, fmt.Errorf("step %d, %s, is not applicable", i+1, step)
		}
		state = transition.Next
		cost += transition.Cost
	}
	if !in.IsGoal(state) {
		return 0, errors.New("the goal is not reached")
	}
	return cost, nil
}
