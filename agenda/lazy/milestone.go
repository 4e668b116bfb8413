package lazy

import (
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// turnTo shows how far the run has got, and the goal that it takes on next.
func (r *run) turnTo(goal lifted.Literal) {
	if r.kept.has(goal) || r.goalOf(goal) == noGoal {
		return
	}
	task, plan := r.state.Task(), r.trail.steps // other goroutines read these steps, so they must never change
	m := &progress.Milestone{Reached: len(r.goals) - r.left, Goals: len(r.goals), Steps: func() []string {
		steps := make([]string, len(plan))
		for i, step := range plan {
			steps[i] = task.StepName(step)
		}
		return steps
	}}
	if !r.state.Holds(goal) {
		m.Resisting = []string{r.state.Name(goal)}
	}
	r.Gauge.TurnTo(m)
}
