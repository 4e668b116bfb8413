package portfolio

import (
	"context"
	"sync"

	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// ConflictError is the proof, by mutexes, that a task has no plan.
type ConflictError struct {
	Goals []ground.Fact // one that can never hold, or two that exclude each other
}

func (*ConflictError) Error() string { return "the goals cannot all hold" }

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
	meter := unsharedMeter(ctx).Limited(mutexBudget)
	t.pruning, t.err = analysis.PruneByMutexes(limit.WithMeter(ctx, meter), t.whole)
	if t.err == nil && !t.pruning.Unsolvable && 100*len(t.pruning.Actions) < (100-worthwhilePruning)*t.whole.NumActions() {
		t.sub = t.whole.Restrict(t.pruning.Actions, t.whole.Initial(), t.whole.Goal())
	}
}

// solveWith runs a back end on the pruned task.
func (t *prunedTask) solveWith(backend search.Backend) attempt {
	return func(w worker) (search.Result, error) {
		expected := mutexWorkPerWord * int64(t.whole.NumEffects()) * int64(mutexExtraWords+t.whole.NumFacts()/64)
		if expected > hopelessPruning*mutexBudget {
			return wholeGoal(backend, t.whole)(w)
		}
		// Each strategy pays its half, whichever does the work. It pays first, so that the
		// others keep their turns until then.
		if err := w.meter.Spend(int(min(expected, mutexBudget) / 2)); err != nil {
			return search.Result{}, err
		}
		switch t.once.Do(func() { t.compute(w.ctx) }); {
		case t.err != nil:
			return search.Result{}, t.err
		case t.pruning.Conflict != nil:
			return search.Result{}, &ConflictError{t.pruning.Conflict}
		case t.pruning.Unsolvable:
			return search.Result{Outcome: search.Unsolvable}, nil
		case t.sub == nil:
			return wholeGoal(backend, t.whole)(w)
		}
		result, err := wholeGoal(backend, t.sub.Task())(w)
		for i, action := range result.Plan {
			result.Plan[i] = t.sub.Original(action)
		}
		return result, err
	}
}
