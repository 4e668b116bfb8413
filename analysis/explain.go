package analysis

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/pddl/ground"
)

// maxObstacles is how many different obstacles an explanation spells out.
const maxObstacles = 3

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

	if len(obstacles) == 0 {
		return "no action achieves it", nil
	}
	if first := obstacles[0]; len(obstacles) == 1 && len(first.achievers) == 1 {
		return fmt.Sprintf("its only achiever, %s, %s", task.ActionName(first.achievers[0]), o.describe(first, kept)), nil
	}
	var parts []string
	for _, obstacle := range obstacles[:min(len(obstacles), maxObstacles)] {
		subject := task.ActionName(obstacle.achievers[0])
		if others := len(obstacle.achievers) - 1; others > 0 {
			subject += fmt.Sprintf(", like %d more,", others)
		}
		parts = append(parts, subject+" "+o.describe(obstacle, kept))
	}
	if len(obstacles) > maxObstacles {
		parts = append(parts, "and so on")
	}
	return "each of its achievers is ruled out: " + strings.Join(parts, "; "), nil
}

// obstacles groups the achievers of a goal that is not achievable by what rules them out.
func (o *Ordering) obstacles(goal ground.Fact) []obstacle {
	var obstacles []obstacle
	position := map[ground.Fact]int{}
	for _, e := range o.actions.task.Adders(goal) {
		need := ground.NoFact
		if !o.actions.deletesKeptGoal(e) {
			needs := slices.Concat(o.actions.needs(e))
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
	if obstacle.need == ground.NoFact {
		return "deletes " + task.FactName(kept)
	}
	why := "which no action can add while " + task.FactName(kept) + " is kept"
	switch {
	case o.actions.falseSet.has(obstacle.need):
		why = o.method.whyFalse(task.FactName(kept))
	case len(task.Adders(obstacle.need)) == 0:
		why = "which no action adds"
	}
	return "needs " + task.FactName(obstacle.need) + ", " + why
}
