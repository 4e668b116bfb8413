// Package search defines what a back end is given and what it returns. Each subpackage is one
// back end.
package search

import (
	"context"
	"fmt"

	"github.com/cairn-planner/cairn/pddl/ground"
)

// A Backend finds a way from a start state to a set of goals. Under an agenda it is called once for
// each entry, from one goroutine at a time, and not always with the same task.
type Backend interface {
	// Search returns an error when the context ends, or when it cannot handle the task. The
	// statistics of the result count even then.
	Search(ctx context.Context, problem Problem) (Result, error)
}

// Problem is one call's work. A back end must not change any of it.
type Problem struct {
	Task  *ground.Task
	Start ground.State
	Goal  []ground.Fact
	Prune Hook // may be nil
}

// A Hook reports whether to cut a state that an action has just reached from its parent. The
// states are valid only during the call.
type Hook func(parent ground.State, action ground.Action, state ground.State) bool

// Outcome says how a search ended.
type Outcome int

const (
	// GaveUp means that there may or may not be a plan.
	GaveUp Outcome = iota
	// Solved means that the result holds a plan.
	Solved
	// Unsolvable means that it is proved that no plan leads from the start state to the goal. A
	// search in which the hook cut a state has no such proof.
	Unsolvable
)

// String returns "gave-up", "solved" or "unsolvable".
func (o Outcome) String() string {
	if o < GaveUp || o > Unsolvable {
		return fmt.Sprintf("Outcome(%d)", int(o))
	}
	return [...]string{GaveUp: "gave-up", Solved: "solved", Unsolvable: "unsolvable"}[o]
}

// Result is a back end's answer.
type Result struct {
	Outcome Outcome
	Plan    []ground.Action
	Stats   Stats
}

// Stats counts what a search did. A back end leaves at zero what does not apply to it.
type Stats struct {
	Expanded     int64 // states whose successors were asked for
	Evaluated    int64 // states whose distance to the goal was estimated
	Pruned       int64 // states that the hook cut
	TimeSteps    int64 // parallel steps of a Graphplan plan
	ActionsTried int64 // choices made in Graphplan's backward search
}

// Add adds the counts of another search.
func (s *Stats) Add(other Stats) {
	s.Expanded += other.Expanded
	s.Evaluated += other.Evaluated
	s.Pruned += other.Pruned
	s.TimeSteps += other.TimeSteps
	s.ActionsTried += other.ActionsTried
}
