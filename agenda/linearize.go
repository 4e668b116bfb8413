package agenda

import (
	"context"
	"slices"

	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// outlook says which goals can be achieved for good in the driver's current state.
type outlook struct {
	doom       *analysis.Doom
	analyzedAt int // the length of the plan when doom last looked
}

// maxDetours bounds the intermediate goals for one goal, in case they only undo each other.
const maxDetours = 4

// achieveOneByOne takes up the goals of an entry singly. It prefers one that will not have to be
// destroyed again, and where there is none it first achieves an intermediate goal (Section 7).
func (r *run) achieveOneByOne(ctx context.Context, entry []ground.Fact) (search.Outcome, error) {
	pending, detours := slices.Clone(entry), 0
	for len(pending) > 0 {
		doom := r.look()
		pending = slices.DeleteFunc(pending, func(goal ground.Fact) bool {
			settled := r.isSettled(goal)
			if settled {
				r.keep(goal)
			}
			return settled
		})
		if len(pending) == 0 {
			break
		}
		next := slices.IndexFunc(pending, func(goal ground.Fact) bool { return doom.Prerequisite(goal) == ground.NoFact })
		if next < 0 && detours < maxDetours {
			detours++
			detour := []ground.Fact{doom.Prerequisite(pending[0])}
			if outcome, err := r.reach(ctx, slices.Concat(r.kept, detour), detour); err != nil {
				return search.GaveUp, err
			} else if outcome == search.Solved {
				continue
			}
		}
		next = max(next, 0)
		if outcome, err := r.achieve(ctx, pending[next:next+1]); outcome != search.Solved {
			return outcome, err
		}
		pending, detours = slices.Delete(pending, next, next+1), 0
	}
	return search.Solved, nil
}

// look brings the outlook up to date.
func (r *run) look() *analysis.Doom {
	if r.outlook == nil {
		r.outlook = &outlook{doom: analysis.NewDoom(r.task), analyzedAt: -1}
	}
	if r.analyzedAt != len(r.plan) {
		r.analyzedAt = len(r.plan)
		_ = r.meter.Spend(r.doom.Analyze(r.state)) // the meter keeps its error for the next search
	}
	return r.doom
}

func (r *run) isSettled(goal ground.Fact) bool {
	return r.state.Holds(goal) && !r.look().IsDoomed(goal)
}

// isRipe reports whether a goal that is false can be achieved for good now.
func (r *run) isRipe(goal ground.Fact) bool {
	return !r.state.Holds(goal) && r.look().Prerequisite(goal) == ground.NoFact &&
		!slices.ContainsFunc(r.agenda.Before(goal), func(earlier ground.Fact) bool { return !r.isSettled(earlier) })
}
