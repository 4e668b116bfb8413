package agenda

import (
	"slices"

	"github.com/cairn-planner/cairn/agenda/internal/relevance"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// A Hook is told of each entry before its search starts, and returns what prunes that search, or nil.
// It need not be safe: an entry that fails with pruning is searched again without.
type Hook func(Entry) search.Hook

// Entry is one search under an agenda. Its slices are valid until that search ends.
type Entry struct {
	Task  *ground.Task  // its Goal is the complete goal set
	Goal  []ground.Fact // all that this search must reach
	Added []ground.Fact // the part of Goal that this entry brings

	meter *limit.Meter // where the built-in hook counts its work; may be nil
}

// maxCuts is how often the built-in hook refuses one goal in one entry. A goal that is never achieved
// for good must be let through in the end.
const maxCuts = 64

// NewHook returns the hook of Section 7, for one goroutine. It cuts the states that achieve a goal of
// the entry which the remaining goals will force the plan to destroy.
func NewHook() Hook {
	var task *ground.Task
	var doom *relevance.Doom
	return func(entry Entry) search.Hook {
		if !entry.Task.Features().Within(relevance.Accepts) {
			return nil
		}
		if task != entry.Task {
			task, doom = entry.Task, relevance.NewDoom(entry.Task)
		}
		if len(entry.Goal) == len(task.Goal()) && len(entry.Added) == 1 {
			return nil // there is no other goal left
		}
		cuts := make([]int, len(entry.Added))
		return func(parent ground.State, _ ground.Action, state ground.State) bool {
			achieved := func(goal ground.Fact) bool { return state.Holds(goal) && !parent.Holds(goal) }
			if !slices.ContainsFunc(entry.Added, achieved) {
				return false
			}
			if work := doom.Analyze(state); entry.meter != nil {
				entry.meter.Charge(work)
			}
			for i, goal := range entry.Added {
				if achieved(goal) && doom.IsDoomed(goal) && cuts[i] < maxCuts {
					cuts[i]++
					return true
				}
			}
			return false
		}
	}
}
