package agenda

import (
	"context"
	"slices"

	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// achieveOneByOne takes up the goals of an entry singly. It prefers one that will not have to be
// destroyed again, and where there is none it first achieves an intermediate goal (Section 7).
func (r *run) achieveOneByOne(ctx context.Context, entry []ground.Fact) (search.Outcome, error) {
	pending, detours := slices.Clone(entry), 0
	for {
		pending = slices.DeleteFunc(pending, func(goal ground.Fact) bool {
			settled := r.isSettled(goal)
			if settled {
				r.keep(goal)
			}
			return settled
		})
		if len(pending) == 0 {
			return search.Solved, nil
		}
		next := slices.IndexFunc(pending, func(goal ground.Fact) bool { return !r.isObstructed(goal) })
		if next < 0 && detours < maxDetours {
			detours++
			r.turnTo(pending[:1])
			if moved, err := r.detour(ctx, r.kept, pending[0]); err != nil {
				return search.GaveUp, err
			} else if moved {
				continue
			}
		}
		next = max(next, 0)
		r.gauge.StartGoal()
		if outcome, err := r.achieve(ctx, pending[next:next+1]); outcome != search.Solved {
			return outcome, err
		}
		pending, detours = slices.Delete(pending, next, next+1), 0
	}
}
