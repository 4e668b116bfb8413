package portfolio

import (
	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// decomposes reports whether an agenda is best followed goal by goal with reduced action sets: it
// is deep, many of its goals are ordered, and either there are too many to take in whole entries, or
// each of a sample needs only a small part of the actions.
func decomposes(task *ground.Task, goals *agenda.Agenda) bool {
	goal, ordered := task.Goal(), 0
	for _, f := range goal {
		if len(goals.Before(f)) > 0 {
			ordered++
		}
	}
	if len(goals.Entries()) < deepAgenda || orderedShare*ordered < len(goal) {
		return false
	}
	if len(goal) >= manyGoals {
		return true
	}
	var sample []ground.Fact
	for i := 0; i < len(goal); i += 1 + len(goal)/sampledGoals {
		sample = append(sample, goal[i])
	}
	return agenda.EachNeedsAtMost(task, sample, task.NumActions()/fewActions)
}
