package cairn

import (
	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/internal/relevance"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// decomposes reports whether an agenda is best followed goal by goal with reduced action sets: it
// is deep, most goals are ordered, and a sample of them needs only a sliver of the actions.
func decomposes(task *ground.Task, goals *agenda.Agenda) bool {
	const minEntries, samples, sliver = 3, 8, 4
	goal, ordered := task.Goal(), 0
	for _, f := range goal {
		if len(goals.Before(f)) > 0 {
			ordered++
		}
	}
	if len(goals.Entries()) < minEntries || 3*ordered < len(goal) {
		return false
	}
	selector, start := relevance.NewSelector(task), task.Initial()
	for i := 0; i < len(goal); i += 1 + len(goal)/samples {
		if selector.Start(start, goal[i:i+1], nil); !selector.Chain() || sliver*len(selector.Actions()) > task.NumActions() {
			return false
		}
	}
	return true
}
