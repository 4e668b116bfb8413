package engine

import (
	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/bfws"
	"github.com/cairn-planner/cairn/search/gbfs"
)

func (e *Engine) searchBestFirst() attempt {
	return restartingIfShort(lastToShrink, func(w worker, try int) (Answer, error) {
		options := gbfs.Options{Supporters: heuristic.Easiest, Landmarks: true, Novelty: true, Types: true, Seed: e.seedFor(try)}
		return e.searchPruned(w, gbfs.New(options))
	})
}

func (e *Engine) searchByWidth() attempt {
	return restartingIfShort(firstToShrink, func(w worker, try int) (Answer, error) {
		w.meter = w.meter.Limited(widthRestart)
		answer, err := e.searchPruned(w, bfws.New(bfws.Options{Seed: e.seedFor(try)}))
		return answer, ignoring(err, limit.ErrBudget)
	})
}

// searchPruned runs a back end on the pruned task.
func (e *Engine) searchPruned(w worker, backend search.Backend) (Answer, error) {
	switch pruned, err := e.prunedFor(w); {
	case err != nil || pruned.proof != nil:
		return Answer{Proof: pruned.proof}, err
	case pruned.Subtask == nil:
		return wholeGoal(backend, e.ground)(w)
	default:
		result, err := backend.Search(w.context(), wholeProblem(pruned.Task()))
		for i, action := range result.Plan {
			result.Plan[i] = pruned.Original(action)
		}
		return w.conclude(e.ground, result, err)
	}
}

// prunedTask is the ground task without the actions that no plan can have.
type prunedTask struct {
	*ground.Subtask // nil if too little was pruned to be worth a copy

	proof *Proof
}

// prunedFor charges a strategy half of the expected work, whichever one does it. The strategy pays first, so that the
// others keep their turns until then.
func (e *Engine) prunedFor(w worker) (prunedTask, error) {
	expected := mutexWorkPerWord * int64(e.ground.NumEffects()) * int64(mutexExtraWords+e.ground.NumFacts()/64)
	if expected > hopelessPruning*mutexBudget {
		return prunedTask{}, nil
	}
	if err := w.meter.Spend(int(min(expected, mutexBudget) / 2)); err != nil {
		return prunedTask{}, err
	}
	return e.pruned.get(w.ctx, func(meter *limit.Meter) (prunedTask, error) {
		task := e.ground
		switch pruning, err := analysis.PruneByMutexes(limit.WithMeter(w.ctx, meter.Limited(mutexBudget)), task); {
		case pruning.Conflict != nil:
			return prunedTask{proof: &Proof{Task: task, Goals: pruning.Conflict}}, nil
		case pruning.Unsolvable:
			return prunedTask{proof: &Proof{Task: task, Goals: task.Goal()}}, nil
		case err != nil || 100*len(pruning.Actions) >= (100-worthwhilePruning)*task.NumActions():
			return prunedTask{}, err
		default:
			return prunedTask{Subtask: task.Restrict(pruning.Actions, task.Initial(), task.Goal())}, nil
		}
	})
}
