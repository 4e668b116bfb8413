package agenda

import (
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// mostResisting bounds the goals that a milestone names.
const mostResisting = 20

// turnTo shows how far the run has got, and the goals that it takes on next.
func (r *run) turnTo(goals []ground.Fact) {
	task, plan := r.task, r.plan // the plan only grows
	m := &progress.Milestone{Goals: len(task.Goal()), Steps: func() []string {
		steps := make([]string, len(plan))
		for i, action := range plan {
			steps[i] = task.ActionName(action)
		}
		return steps
	}}
	for _, goal := range goals {
		if len(m.Resisting) < mostResisting && !r.state.Holds(goal) {
			m.Resisting = append(m.Resisting, task.FactName(goal))
		}
	}
	for _, goal := range task.Goal() {
		if r.state.Holds(goal) {
			m.Reached++
		}
	}
	r.gauge.TurnTo(m)
}
