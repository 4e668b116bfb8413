package agenda

import (
	"context"
	"errors"
	"slices"

	"github.com/cairn-planner/cairn/agenda/internal/relevance"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// doomed returns the analysis of the current state, which says what can be achieved for good.
func (r *run) doomed() *relevance.Doom {
	if r.doom == nil {
		r.doom, r.analyzedAt = relevance.NewDoom(r.task), -1
	}
	if r.analyzedAt != len(r.plan) {
		r.analyzedAt = len(r.plan)
		r.meter.Charge(r.doom.Analyze(r.state))
	}
	return r.doom
}

func (r *run) isSettled(goal ground.Fact) bool {
	return r.state.Holds(goal) && !r.doomed().IsDoomed(goal)
}

func (r *run) isObstructed(goal ground.Fact) bool {
	return r.doomed().Prerequisite(goal) != ground.NoFact
}

// isAchievableForGood reports whether a goal that is false can be achieved for good now.
func (r *run) isAchievableForGood(goal ground.Fact) bool {
	return !r.state.Holds(goal) && !r.isObstructed(goal) &&
		!slices.ContainsFunc(r.agenda.Before(goal), func(earlier ground.Fact) bool { return !r.isSettled(earlier) })
}

// maxDetours bounds the intermediate goals for one goal, in case they only undo each other.
const maxDetours = 4

// detour achieves the intermediate goal (Section 7) that an obstructed goal needs, and keeps others.
func (r *run) detour(ctx context.Context, keep []ground.Fact, obstructed ground.Fact) (moved bool, err error) {
	// There is no hook, as an intermediate goal is meant to be destroyed again.
	outcome, err := r.reach(ctx, append(slices.Clip(keep), r.doomed().Prerequisite(obstructed)), nil)
	return outcome == search.Solved, err
}

var errDetour = errors.New("an intermediate goal must come first")

// reachOrDetour reaches the goals taken up so far. A cut only tells a search where not to go, and
// leaves it on a plateau. So if the hook cuts a state while a new goal is obstructed, the search is
// called off, and runs again once the obstacles are gone.
func (r *run) reachOrDetour(ctx context.Context, old, added []ground.Fact) (search.Outcome, error) {
	hook := r.hookFor(added)
	if hook == nil {
		return r.reach(ctx, r.kept, nil)
	}
	attempt, callOff := context.WithCancelCause(ctx)
	defer callOff(nil)
	r.searchMeter = r.meter.Checked(func(int64) error { return nil })
	outcome, err := r.reach(attempt, r.kept, func(parent ground.State, action ground.Action, state ground.State) bool {
		cut := hook(parent, action, state)
		if cut && slices.ContainsFunc(added, r.isObstructed) {
			callOff(errDetour)
			r.searchMeter.Stop(errDetour)
		}
		return cut
	})
	if r.searchMeter = r.meter; !errors.Is(err, errDetour) {
		return outcome, err
	}
	for range maxDetours * len(added) {
		i := slices.IndexFunc(added, r.isObstructed)
		if i < 0 {
			break
		}
		if moved, err := r.detour(ctx, old, added[i]); err != nil {
			return search.GaveUp, err
		} else if !moved {
			break
		}
	}
	return r.reach(ctx, r.kept, r.hookFor(added))
}
