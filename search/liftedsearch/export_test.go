package liftedsearch

import (
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// The strategies, as newRunners lists them.
const (
	Width = iota
	GuidedUnary
	GuidedFull
	Explorer
)

// Only returns a search that runs one strategy.
func Only(strategy int) func(*limit.Meter, *progress.Gauge, *lifted.Task, uint64) (Result, error) {
	return func(meter *limit.Meter, gauge *progress.Gauge, task *lifted.Task, seed uint64) (Result, error) {
		return searchWith(meter, gauge, task, seed, func(w *world) []*runner { return newRunners(w)[strategy : strategy+1] })
	}
}
