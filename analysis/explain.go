package analysis

import (
	"context"
	"slices"

	"github.com/cairn-planner/cairn/analysis/internal/reason"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// obstacle is why some achievers of a goal are of no use.
type obstacle struct {
	need      ground.Fact // NoFact if they delete the kept goal
	achievers []ground.Action
}

// Explain says, in the task's own terms, why a goal cannot be achieved while another is kept. It
// returns "" if the ordering does not put the first goal before the second.
func (o *Ordering) Explain(ctx context.Context, goal, kept ground.Fact) (string, error) {
	o.keep(ctx, []ground.Fact{kept})
	task := o.actions.task
	if goal == kept || task.IsDerived(goal) || o.method.achievable(goal, o.actions) {
		return "", o.actions.meter.Err()
	}
	obstacles := o.obstacles(goal)
	if err := o.actions.meter.Err(); err != nil {
		return "", err
	}

	described := make([]reason.Obstacle, len(obstacles))
	for i, obstacle := range obstacles {
		described[i] = reason.Obstacle{Achiever: task.ActionName(obstacle.achievers[0]), Others: len(obstacle.achievers) - 1, Why: o.describe(obstacle, kept)}
	}
	return reason.Unachievable(described), nil
}

// obstacles groups the achievers of a goal that is not achievable by what rules them out.
func (o *Ordering) obstacles(goal ground.Fact) []obstacle {
	var obstacles []obstacle
	position := map[ground.Fact]int{}
	for _, e := range o.actions.task.Adders(goal) {
		need := ground.NoFact
		if !o.actions.deletesKeptGoal(e) {
			needs := slices.Concat(inspect.Needs(o.actions.task, e))
			if need = o.actions.falseSet.first(needs); need == ground.NoFact {
				need = o.actions.firstWithoutAdder(needs)
			}
		}
		i, known := position[need]
		if !known {
			i, position[need] = len(obstacles), len(obstacles)
			obstacles = append(obstacles, obstacle{need: need})
		}
		obstacles[i].achievers = append(obstacles[i].achievers, o.actions.task.ActionOf(e))
	}
	for i := range obstacles {
		slices.Sort(obstacles[i].achievers)
		obstacles[i].achievers = slices.Compact(obstacles[i].achievers)
	}
	return obstacles
}

func (o *Ordering) describe(obstacle obstacle, kept ground.Fact) string {
	task := o.actions.task
	switch {
	case obstacle.need == ground.NoFact:
		return reason.Deletes(task.FactName(kept))
	case o.actions.falseSet.has(obstacle.need):
		return o.method.needsFalse(task.FactName(obstacle.need), task.FactName(kept))
	case len(task.Adders(obstacle.need)) == 0:
		return reason.NeverAdded(task.FactName(obstacle.need))
	}
	return reason.NotAddedWhileKept(task.FactName(obstacle.need), task.FactName(kept))
}
