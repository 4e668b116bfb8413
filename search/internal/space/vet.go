package space

import (
	"fmt"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// A vetter stands between a search and an estimator that may be a program's own, and may be wrong.
type vetter struct {
	problem search.Problem
	witness *heuristic.RelaxedPlan // made at the first dead end

	fault         error
	isUnconfirmed bool // the estimator has named a dead end that has a relaxed plan
}

// vet returns the estimate that the search may use. After a fault every state is a dead end, so the search soon ends.
func (v *vetter) vet(state ground.State, estimate int) int {
	if estimate < heuristic.DeadEnd && v.fault == nil {
		v.fault = fmt.Errorf("%w: %d", heuristic.ErrNegativeEstimate, estimate)
	}
	if v.fault != nil {
		return heuristic.DeadEnd
	}
	if estimate == heuristic.DeadEnd && !v.isUnconfirmed {
		if v.witness == nil {
			v.witness = heuristic.NewRelaxedPlan(v.problem.Task, heuristic.Earliest)
		}
		v.isUnconfirmed = v.witness.Evaluate(state, v.problem.Goal) != heuristic.DeadEnd
	}
	return estimate
}

// Conclude returns what a search may say, given how its estimator has behaved. A dead end counts towards a proof only
// if the relaxed task has no plan from there either.
func (v *vetter) Conclude(result search.Result, err error) (search.Result, error) {
	if v.fault != nil {
		return search.Result{Stats: result.Stats}, v.fault
	}
	if v.isUnconfirmed && result.Outcome == search.Unsolvable {
		result.Outcome = search.GaveUp
	}
	return result, err
}
