// Package astar finds cheapest plans. The back end is plain A* with LM-cut. The Prover adds what makes
// that fast, and works under a bound.
package astar

import (
	"context"
	"math"

	"github.com/cairn-planner/cairn/heuristic/lmcut"
	"github.com/cairn-planner/cairn/heuristic/pattern"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// accepts is where duplicate detection is sound and both estimates are admissible. Each reduction says for itself.
const accepts = space.Accepts & lmcut.Accepts & pattern.Accepts

// New returns A* with LM-cut. Unless the hook cuts a state, its plan is a cheapest one from the start state
// to the goal that it is given. The plans for an agenda's entries do not add up to a cheapest plan.
func New() search.Backend { return backend{} }

type backend struct{}

func (backend) Search(ctx context.Context, problem search.Problem) (search.Result, error) {
	if err := inspect.Require("A*", problem.Task.Features(), accepts); err != nil {
		return search.Result{}, err
	}
	meter := limit.From(ctx)
	s, err := newPlainSearcher(meter, problem, progress.From(ctx))
	if err != nil {
		return search.Result{}, err
	}
	return s.runToEnd(meter)
}

func (s *searcher) runToEnd(meter *limit.Meter) (search.Result, error) {
	if !s.run(meter, math.MaxInt64) {
		return search.Result{Stats: s.stats}, meter.Err()
	}
	return s.result(), nil
}

func newPlainSearcher(meter *limit.Meter, problem search.Problem, gauge *progress.Gauge) (*searcher, error) {
	costs, err := newScaledCosts(problem.Task)
	if err != nil {
		return nil, err
	}
	return newSearcher(problem, costs, newCutGuide(meter, problem.Task, problem.Goal, costs), nil, gauge), nil
}
