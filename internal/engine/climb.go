package engine

import (
	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/ehc"
)

// A stepSize says how much of the task one search under the agenda takes on. It is the engine's
// choice for the switches that the caller leaves open.
type stepSize struct{ relevance, linearize, prune, reorder, strict bool }

var (
	wholeEntries    = stepSize{prune: true}
	singleGoals     = stepSize{linearize: true, prune: true, reorder: true, strict: true}
	fewActionsAGoal = stepSize{linearize: true, relevance: true, strict: true}
)

// climb follows the agenda, and where that fails, again with another step size. Each try is short if it fails.
func (e *Engine) climb(t timetable) attempt {
	return func(w worker) (Answer, error) {
		sizes, goals := []stepSize{wholeEntries, fewActionsAGoal, singleGoals}, len(e.ground.Goal())
		sizes[0].reorder = goals >= manyGoals
		if t.decomposes {
			sizes[0], sizes[1] = sizes[1], sizes[0]
		}
		if goals == 1 {
			sizes = sizes[:1]
		}
		return retrying(len(sizes), func(w worker, try int) (Answer, error) {
			return untilStalled(w, t.patience, e.underAgenda(ehc.New(e.settings.Seed), sizes[try]))
		})(w)
	}
}

// underAgenda runs a back end over the agenda of the ground task.
func (e *Engine) underAgenda(backend search.Backend, size stepSize) attempt {
	return func(w worker) (Answer, error) {
		driver := agenda.Driver{Backend: backend, Relevance: size.relevance, Linearize: size.linearize, Reorder: size.reorder, Strict: size.strict}
		if size.prune {
			driver.Hook = agenda.NewHook()
		}
		tell(e.settings.Adjust, &driver)
		result, err := driver.Solve(w.context(), e.ground, e.agenda)
		return w.conclude(e.ground, result, err)
	}
}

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
