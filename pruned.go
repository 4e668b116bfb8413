package cairn

import (
	"context"
	"sync"

	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// mutexBudget bounds the work of pruning.
const mutexBudget = 48 * million

// prunedTask is a task without the actions that mutexes rule out. The first strategy to need it
// computes it for all.
type prunedTask struct {
	whole *ground.Task

	once    sync.Once
	pruning analysis.Pruning
	sub     *ground.Subtask // nil if too little was pruned to be worth a copy
	err     error
}

func (t *prunedTask) compute(ctx context.Context) {
	// The meter is not the strategy's own: to lose its turn here would block the others.
	meter := limit.NewMeter(func(int64) error { return context.Cause(ctx) })
	t.pruning, t.err = analysis.PruneByMutexes(limit.WithBudget(limit.WithMeter(ctx, meter), mutexBudget), t.whole)
	if t.err == nil && !t.pruning.Unsolvable && 100*len(t.pruning.Actions) < 99*t.whole.NumActions() {
		t.sub = t.whole.Restrict(t.pruning.Actions, t.whole.Initial(), t.whole.Goal())
	}
}

// solveWith runs a back end on the pruned task.
func (t *prunedTask) solveWith(backend search.Backend) attempt {
	return func(ctx context.Context) (search.Result, error) {
		estimate := 16 * int64(t.whole.NumEffects()) * int64(8+t.whole.NumFacts()/64)
		if estimate > 4*mutexBudget {
			return searchWhole(ctx, backend, t.whole)
		}
		// Each strategy pays its half, whichever does the work. It pays first, so that the
		// others keep their turns until then.
		if err := limit.From(ctx).Spend(int(min(estimate, mutexBudget) / 2)); err != nil {
			return search.Result{}, err
		}
		switch t.once.Do(func() { t.compute(ctx) }); {
		case t.err != nil:
			return search.Result{}, t.err
		case t.pruning.Conflict != nil:
			return search.Result{}, conflictError(t.whole, t.pruning.Conflict)
		case t.pruning.Unsolvable:
			return search.Result{Outcome: search.Unsolvable}, nil
		case t.sub == nil:
			return searchWhole(ctx, backend, t.whole)
		}
		result, err := searchWhole(ctx, backend, t.sub.Task())
		for i, action := range result.Plan {
			result.Plan[i] = t.sub.Original(action)
		}
		return result, err
	}
}
