// Package planview shows how a plan hangs together, as text and as a graph. The plan must have its dependencies.
package planview

import (
	"fmt"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/validate"
)

// mostListed bounds each list of goals, facts or steps in a line.
const mostListed = 8

// A section is the steps from first up to end, under the heading of an agenda entry.
type section struct {
	heading    string // empty without an agenda
	first, end int
}

// sections ends each entry with the last step that gives one of its goals. That suits any plan, also one
// that was found without the agenda or shortened later. An entry that is done early has no steps.
func sections(plan cairn.Plan, agenda [][]string) []section {
	if len(agenda) == 0 {
		return []section{{end: len(plan.Steps)}}
	}
	doneAfter := map[string]int{}
	for step := range plan.Steps {
		for _, link := range plan.Dependencies.Serves(step) {
			if link.To == validate.Goal {
				doneAfter[link.Fact] = step + 1
			}
		}
	}
	all, end := make([]section, len(agenda)), 0
	for i, goals := range agenda {
		first := end
		for _, goal := range goals {
			end = max(end, doneAfter[goal])
		}
		all[i] = section{fmt.Sprintf("entry %d: %s", i+1, text.List(goals, mostListed)), first, end}
	}
	all[len(all)-1].end = len(plan.Steps)
	return all
}

// grouped returns the values for each key, with the keys in the order in which they first appear.
func grouped[T any, K comparable, V any](items []T, split func(T) (K, V)) (keys []K, values map[K][]V) {
	values = map[K][]V{}
	for _, item := range items {
		key, value := split(item)
		if values[key] == nil {
			keys = append(keys, key)
		}
		values[key] = append(values[key], value)
	}
	return keys, values
}
