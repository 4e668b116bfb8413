package engine

import (
	"context"
	"slices"

	"github.com/cairn-planner/cairn/agenda/lazy"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// A strategy is one way to look for an answer.
type strategy struct {
	name    string
	view    view
	accepts feature.Set // it is sound for a task that uses no other features
	pace    pace
	run     attempt
	isOff   bool // the settings rule it out
}

// A view is a form of the task that a strategy works on.
type view int

const (
	groundTask view = iota
	schemas
)

// table lists the strategies. Of two that finish at the same time, the earlier one wins. The best-first search and
// the search without grounding are complete, and never give up.
func (e *Engine) table(t timetable) []strategy {
	s := &e.settings
	table := []strategy{
		{name: "agenda and hill-climbing", view: groundTask, accepts: feature.Classical, pace: t.climbing, run: e.climb(t)},
		{name: "probes", view: groundTask, accepts: feature.Classical, pace: t.probes, run: e.probe(t.patience)},
		{name: "agenda on subtasks", view: schemas, accepts: feature.Classical, pace: t.subtasks, run: e.solveSubtasks(t.subtaskTries), isOff: s.NoAgenda},
		{name: "best-first search", view: groundTask, accepts: feature.Classical, pace: t.longSearches, run: e.searchBestFirst()},
		{name: "width search", view: groundTask, accepts: feature.Classical, pace: t.longSearches, run: e.searchByWidth()},
		{name: "search without grounding", view: schemas, accepts: feature.Classical, pace: t.liftedSearch, run: e.searchSchemas()},
	}
	if only := s.Only; only != nil {
		table = []strategy{
			{name: only.Name, view: groundTask, accepts: feature.Classical, run: e.underAgenda(only.Backend, stepSize{prune: only.Forward})},
			{name: only.Name, view: schemas, accepts: feature.Classical, run: e.onSubtasks(lazy.Driver{Backend: only.Backend}), isOff: e.ground != nil},
		}
	}
	if beside := s.Beside; beside != nil {
		table = append(table, strategy{name: beside.Name, view: groundTask, accepts: feature.Classical, pace: t.beside, run: wholeGoal(beside.Backend, e.ground)})
	}
	return append(table, strategy{name: proverName, view: groundTask, accepts: feature.Classical, pace: t.beside, run: e.prove, isOff: s.Prove == nil})
}

// entrants returns the strategies that accept the task, and whose view is to be had.
func (e *Engine) entrants(t timetable) []strategy {
	return slices.DeleteFunc(e.table(t), func(s strategy) bool {
		return s.isOff || !e.features.Within(s.accepts) || s.view == groundTask && e.ground == nil || s.view == schemas && !e.settings.OnSchemas
	})
}

// startsOnSchemas reports whether the first race is run without the ground task.
func (e *Engine) startsOnSchemas(ctx context.Context) bool {
	if len(e.entrants(timetable{})) == 0 || !e.settings.NoGrounding && IsSmall(e.parsed) {
		return false
	}
	defer e.enter("grounding", &e.Stats.GroundTime)() // expanding a universal goal may take as long
	task, err := e.Schemas(ctx)
	if err != nil {
		return false
	}
	// A domain that is written out action by action gains nothing from its schemas.
	e.numSchemas = len(task.Schemas())
	return e.settings.NoGrounding || lifted.GroundSize(e.parsed) >= smallTask+float64(e.numSchemas)
}

// IsSmall reports whether a task is surely so small that grounding it is the best way.
func IsSmall(task *pddl.Task) bool { return lifted.GroundSize(task) < smallTask }
