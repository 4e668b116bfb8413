package lazy

import "github.com/cairn-planner/cairn/internal/progress"

// turnTo shows how far the run has got, and the goal that it takes on next.
func (r *run) turnTo(goal goalID) {
	if r.schedule.isDone(goal) {
		return
	}
	task, plan := r.state.Task(), r.result.Plan // other goroutines read these steps, so they must never change
	m := &progress.Milestone{Reached: len(r.goals) - r.schedule.left, Goals: len(r.goals), Steps: func() []string {
		steps := make([]string, len(plan))
		for i, step := range plan {
			steps[i] = task.StepName(step)
		}
		return steps
	}}
	if !r.state.Holds(r.goals[goal]) {
		m.Resisting = []string{r.state.Name(r.goals[goal])}
	}
	r.Gauge.TurnTo(m)
}
