package analysis

import (
	"context"
	"errors"

	"github.com/cairn-planner/cairn/analysis/plangraph"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Pruning is what mutexes show about the plans from a task's initial state to its whole goal.
type Pruning struct {
	// Actions holds, in ascending order, at least every action that occurs in some plan.
	Actions []ground.Action
	// Unsolvable says that it is proved that no plan exists.
	Unsolvable bool
	// Conflict is a goal that can never hold, or two goals that exclude each other, if that is
	// the proof.
	Conflict []ground.Fact
	// Partial says that the work budget ran out, or that the task has too many facts or features that
	// the pruning does not cover, so that more actions may be left than need be.
	Partial bool
}

// PruneByMutexes finds actions that can never apply, and actions after which the goal is out of
// reach. It computes the pairs of facts that cannot be reached from the initial state, and those
// from which the goal cannot be reached, in turn until neither finds more.
func PruneByMutexes(ctx context.Context, task *ground.Task) (Pruning, error) {
	found, err := plangraph.Prune(limit.From(ctx), task)
	if err != nil && !errors.Is(err, limit.ErrBudget) && !errors.Is(err, ErrTooLarge) && !errors.Is(err, pddl.ErrUnsupported) {
		return Pruning{}, err
	}
	if found.Unsolvable {
		return Pruning{Unsolvable: true, Conflict: found.Conflict}, nil
	}
	actions := make([]ground.Action, 0, found.Usable.Count())
	return Pruning{Actions: bitset.AppendMembers(actions, found.Usable), Partial: err != nil}, nil
}
