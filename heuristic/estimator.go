// Package heuristic estimates how far a state is from a goal. It holds the interface of all estimates,
// and the relaxed plan. Each subpackage is another estimate.
//
// An estimator knows nothing of the search that calls it. It holds scratch space, serves one
// goroutine, and allocates little or nothing once warm.
package heuristic

import (
	"context"
	"errors"

	"github.com/cairn-planner/cairn/pddl/ground"
)

// An Estimator guides one search at a time.
//
// If it also has a method Work() int, that says about how many steps of an inner loop the last
// estimate took. Otherwise each estimate counts as one pass over the task.
type Estimator interface {
	// Start begins a search, not always in the same task as the one before.
	Start(ctx context.Context, task *ground.Task, start ground.State, goal []ground.Fact) error
	// Estimate returns a small number from 0 that is lower for a better state, or DeadEnd. The state is valid
	// only during the call.
	//
	// Calls are numbered from 0 after Start. The parent is the number of the call for the state that
	// this one was reached from, or NoParent. It serves estimates that depend on the path.
	Estimate(state ground.State, parent int) int
}

// ErrNegativeEstimate is the error of a search whose estimator has returned a negative number other than DeadEnd.
var ErrNegativeEstimate = errors.New("the heuristic returned a negative estimate")

const (
	// DeadEnd is the estimate for a state from which the goal certainly cannot be reached. A search drops such
	// a state. Unless the relaxed plan agrees, the search can then only give up, and not prove that there is no plan.
	DeadEnd = -1
	// NoParent is the parent of the state that a search starts from.
	NoParent = -1
)
