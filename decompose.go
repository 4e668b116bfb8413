package cairn

import (
	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// deepAgenda is the number of entries from which an agenda counts as deep.
const deepAgenda = 3

// decomposes reports whether an agenda is best followed goal by goal with reduced action sets: it
// is deep, many of its goals are ordered, and either there are too many to take in whole entries, or a
// sample of them needs only a sliver of the actions.
func decomposes(task *ground.Task, goals *agenda.Agenda) bool {
	const manyGoals, samples, sliver = 100, 8, 4
	goal, ordered := task.Goal(), 0
	for _, f := range goal {
		if len(goals.Before(f)) > 0 {
			ordered++
		}
	}
	if len(goals.Entries()) < deepAgenda || 3*ordered < len(goal) {
		return false
	}
	if len(goal) >= manyGoals {
		return true
	}
	var sample []ground.Fact
	for i := 0; i < len(goal); i += 1 + len(goal)/samples {
		sample = append(sample, goal[i])
	}
	return agenda.EachNeedsAtMost(task, sample, task.NumActions()/sliver)
}
