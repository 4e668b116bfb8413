package liftedorder

import (
	"slices"

	"github.com/cairn-planner/cairn/analysis/internal/reason"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// Explain says, in the task's own terms, why a goal that comes before another cannot be achieved while that
// one is kept. An achiever with a variable stands for all its instances.
func (o *Ordering) Explain(goal, kept int32) (string, error) {
	o.keep([]int32{kept})
	keptName := o.state.Name(o.goals[kept])
	var obstacles []reason.Obstacle
	o.state.EachWayTo(o.goals[goal], func(way lifted.Way) bool {
		why := o.describe(way, keptName)
		if i := slices.IndexFunc(obstacles, func(known reason.Obstacle) bool { return known.Why == why }); i >= 0 {
			obstacles[i].Others++
		} else {
			obstacles = append(obstacles, reason.Obstacle{Achiever: o.state.Task().StepName(way.Step()), Why: why})
		}
		return true
	})
	return reason.Unachievable(obstacles), o.meter.Err()
}

func (o *Ordering) describe(way lifted.Way, kept string) string {
	name := func(n need) string { return o.state.Task().PatternName(way.Step(), n.pattern, n.value) }
	if o.deletesKeptGoal(way) {
		return reason.Deletes(kept)
	}
	if n := o.firstNeed(way, o.isInFalseSet); n.pattern != nil {
		return reason.NotRestored(name(n), kept)
	}
	n := o.firstNeed(way, o.lacksAdder)
	if n.pattern == nil {
		return "" // the meter has stopped
	}
	arguments, _ := n.pattern.AppendArguments(nil, way.Binding)
	if o.state.EachWay(n.pattern.Predicate(), arguments, n.value, func(lifted.Way) bool { return false }) {
		return reason.NeverAdded(name(n))
	}
	return reason.NotAddedWhileKept(name(n), kept)
}
