package astar

import (
	"context"
	"math"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// NewWith returns A* with any estimator, whose estimates are in the units of the action costs. The plan is a cheapest one
// if no estimate is too high, which nothing checks. The back end runs one search at a time.
func NewWith(estimator heuristic.Estimator) search.Backend { return estimatorBackend{estimator} }

type estimatorBackend struct{ estimator heuristic.Estimator }

func (b estimatorBackend) Search(ctx context.Context, problem search.Problem) (search.Result, error) {
	if err := inspect.Require("A*", problem.Task.Features(), space.Accepts); err != nil {
		return search.Result{}, err
	}
	costs, err := newScaledCosts(problem.Task, 1)
	if err != nil {
		return search.Result{}, err
	}
	costs.grain = costs.Of(1)
	var counts search.Stats
	g := new(estimatorGuide)
	if g.Guide, err = space.StartGuide(ctx, b.estimator, problem, &counts); err != nil {
		return search.Result{}, err
	}
	result, err := newSearcher(problem, costs, g, nil, new(progress.Gauge)).runToEnd(limit.From(ctx))
	result.Stats.Evaluated = counts.Evaluated
	return g.Conclude(result, err)
}

// estimatorGuide asks an estimator about each state once, when it is first in line.
type estimatorGuide struct {
	space.Guide
	calls []int32 // by state: the number of its estimate plus one, or 0
}

func (*estimatorGuide) beforeStep(*node, ground.Action) int32 { return 0 }

func (*estimatorGuide) onArrival(ground.State) (h int32, work int) { return 0, 0 }

func (g *estimatorGuide) inLine(meter *limit.Meter, s *searcher, n *node, known int32) int32 {
	g.calls = append(g.calls, make([]int32, s.states.Len()-len(g.calls))...)
	if g.calls[n.class] > 0 {
		return known
	}
	parent := heuristic.NoParent
	if n.parent != noNode {
		parent = int(g.calls[s.node(n.parent).class]) - 1
	}
	estimate := g.Estimate(s.state, parent)
	g.calls[n.class] = int32(g.Last()) + 1
	meter.Charge(g.Work())
	return int32(min(estimate, math.MaxInt32))
}
