package agenda

import (
	"context"
	"errors"
	"slices"

	"github.com/cairn-planner/cairn/agenda/internal/relevance"
	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// reducer cuts the task down to what matters for one goal set.
type reducer struct {
	selector *relevance.Selector
	relaxed  *heuristic.RelaxedPlan // made on first use, as it is as large as the task
	isGoal   bitset.Set
	deleted  bitset.Set // scratch, empty between calls

	// Where the hook, which knows only the whole task, is shown the states of a subtask.
	liftedParent, liftedChild ground.State
}

const (
	maxWidenings = 3
	// subtaskBudget bounds the search in one selection, as proving it too small may take far
	// longer than finding a plan in the next.
	subtaskBudget        = 20 << 20
	subtaskBudgetPerPair = 32 // more for each pair of actions, which a long climb needs
)

// searchReduced tries ever larger selections of actions, short of all.
func (r *run) searchReduced(ctx context.Context, goal []ground.Fact, hook search.Hook) (solved bool, err error) {
	if r.reducer == nil {
		r.reducer = newReducer(r.task)
	}
	preferred := func(f ground.Fact) bool { return r.isGoal.Has(int(f)) && r.isAchievableForGood(f) }
	r.selector.Start(r.state, goal, preferred)
	if r.selector.Chain() {
		if solved, err = r.searchSelection(ctx, goal, hook); solved || err != nil {
			return solved, err
		}
	} else {
		r.selector.Start(r.state, goal, preferred)
	}
	if r.relaxed == nil {
		r.relaxed = heuristic.NewRelaxedPlan(r.task, heuristic.Earliest)
	}
	if r.relaxed.Evaluate(r.state, goal) == heuristic.DeadEnd {
		return false, nil
	}
	r.selector.Include(r.relaxed.AppendEffects(nil))
	for range maxWidenings {
		if solved, err = r.searchSelection(ctx, goal, hook); solved || err != nil || !r.selector.Widen() {
			break
		}
	}
	return solved, err
}

func newReducer(task *ground.Task) *reducer {
	return &reducer{
		selector: relevance.NewSelector(task), isGoal: bitset.Of(task.NumFacts(), task.Goal()), deleted: bitset.New(task.NumFacts()),
		liftedParent: task.Initial(), liftedChild: task.Initial(),
	}
}

func (r *run) searchSelection(ctx context.Context, goal []ground.Fact, hook search.Hook) (solved bool, err error) {
	actions := r.selector.Actions()
	if err := r.meter.Spend(r.selector.Work()); err != nil || len(actions) == r.task.NumActions() {
		return false, err
	}
	sub := r.task.Restrict(actions, r.state, r.goalsAtStake(goal, actions))
	problem := search.Problem{Task: sub.Task(), Start: sub.Task().Initial(), Goal: sub.Task().Goal()}
	if hook != nil {
		r.liftedParent.CopyFrom(r.state)
		r.liftedChild.CopyFrom(r.state)
		problem.Prune = func(parent ground.State, action ground.Action, state ground.State) bool {
			r.sim.Lift(sub, parent, r.liftedParent)
			r.sim.Lift(sub, state, r.liftedChild)
			return hook(r.liftedParent, sub.Original(action), r.liftedChild)
		}
	}
	pairs := int64(min(len(actions), 1<<12))
	result, err := r.search(ctx, r.searchMeter.Limited(subtaskBudget+subtaskBudgetPerPair*pairs*pairs), problem)
	if errors.Is(err, limit.ErrBudget) {
		return false, r.searchMeter.Err()
	}
	if err != nil || result.Outcome != search.Solved {
		return false, err
	}
	r.execute(inspect.Originals(sub, result.Plan))
	return true, nil
}

// goalsAtStake leaves out the goals that hold and that the actions cannot change, so that a subtask
// does not grow with all that has been achieved.
func (r *run) goalsAtStake(goal []ground.Fact, actions []ground.Action) []ground.Fact {
	defer clear(r.deleted)
	for _, a := range actions {
		for e := range inspect.Effects(r.task, a) {
			bitset.AddAll(r.deleted, r.task.Delete(e))
		}
	}
	return slices.DeleteFunc(slices.Clone(goal), func(f ground.Fact) bool {
		return r.state.Holds(f) && !r.deleted.Has(int(f)) && !r.task.IsDerived(f)
	})
}

// EachNeedsAtMost reports whether, for each of some goals alone, chaining back from the initial state
// succeeds with at most a number of actions. That is the first selection which Driver.Relevance tries.
func EachNeedsAtMost(task *ground.Task, goals []ground.Fact, actions int) bool {
	if !task.Features().Within(relevance.Accepts) {
		return false
	}
	selector, start := relevance.NewSelector(task), task.Initial()
	for i := range goals {
		if selector.Start(start, goals[i:i+1], nil); !selector.Chain() || len(selector.Actions()) > actions {
			return false
		}
	}
	return true
}
