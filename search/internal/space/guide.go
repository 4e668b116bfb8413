package space

import (
	"context"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// A Guide is the estimator of one search. It counts the estimates, and shows them on the gauge.
type Guide struct {
	// Relaxed is the estimator if that is a relaxed plan, which also knows the actions to prefer.
	Relaxed *heuristic.RelaxedPlan

	vetter
	estimator heuristic.Estimator
	metered   interface{ Work() int } // may be nil
	taskSize  int
	calls     int
	stats     *search.Stats
	gauge     *progress.Gauge
}

// StartGuide starts an estimator on a problem.
func StartGuide(ctx context.Context, estimator heuristic.Estimator, problem search.Problem, stats *search.Stats) (Guide, error) {
	g := Guide{vetter: vetter{problem: problem}, estimator: estimator, taskSize: problem.Task.NumEffects(), stats: stats, gauge: progress.From(ctx)}
	g.Relaxed, _ = estimator.(*heuristic.RelaxedPlan)
	g.metered, _ = estimator.(interface{ Work() int })
	return g, estimator.Start(ctx, problem.Task, problem.Start, problem.Goal)
}

// Estimate is that of the estimator. The search must pass its result through Conclude.
func (g *Guide) Estimate(state ground.State, parent int) int {
	estimate := g.estimator.Estimate(state, parent)
	if g.Relaxed == nil {
		estimate = g.vet(state, estimate)
	}
	g.Count(estimate)
	return estimate
}

// Count notes an estimate.
func (g *Guide) Count(estimate int) {
	g.calls++
	g.stats.Evaluated++
	g.gauge.Evaluated(estimate)
}

// Last returns the number of the last estimate, by which its successors name their parent.
func (g *Guide) Last() int { return g.calls - 1 }

// Work returns what the last estimate took.
func (g *Guide) Work() int {
	if g.metered == nil {
		return g.taskSize
	}
	return g.metered.Work()
}

// AppendPreferred appends the actions to try first in the state last estimated: those of the relaxed
// plan, or all helpful ones. Other estimators prefer none.
func (g *Guide) AppendPreferred(list []ground.Action, state ground.State, allHelpful bool) []ground.Action {
	switch {
	case g.Relaxed == nil:
		return list
	case allHelpful:
		return g.Relaxed.AppendHelpfulActions(list, state)
	}
	return g.Relaxed.AppendPreferredActions(list, state)
}
