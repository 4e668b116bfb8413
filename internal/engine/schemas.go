package engine

import (
	"time"

	"github.com/cairn-planner/cairn/agenda/lazy"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/liftedsearch"
)

// The strategies of this file work on the schemas. They pay even where the task is grounded: among a few objects, or up
// to symmetry, a search is spared all the copies of each choice.

// ifCompiled runs an attempt on the schemas, unless they cannot be compiled.
func (e *Engine) ifCompiled(on func(*lifted.Task) attempt) attempt {
	return func(w worker) (Answer, error) {
		task, err := e.Schemas(w.ctx)
		if err != nil {
			return Answer{}, ignoring(err, lifted.ErrNeedsGrounding)
		}
		return on(task)(w)
	}
}

func (e *Engine) searchSchemas() attempt {
	return e.ifCompiled(func(task *lifted.Task) attempt {
		return restartingIfShort(firstToShrink, func(w worker, try int) (Answer, error) {
			if e.ground == nil && e.settings.NoAgenda {
				tell(e.settings.OnSubstage, "searching")
			}
			found, err := liftedsearch.Search(w.meter, w.gauge, task, e.seedFor(try))
			return e.concludeOnSchemas(w, task, found, err)
		})
	})
}

// solveSubtasks follows the agenda on subtasks. Its tries differ in how they break ties.
func (e *Engine) solveSubtasks(tries int) attempt {
	return retrying(tries, func(w worker, try int) (Answer, error) { return e.onSubtasks(subtaskDriver(e.seedFor(try << 16)))(w) })
}

// onSubtasks runs a driver over the agenda of the schemas.
func (e *Engine) onSubtasks(driver lazy.Driver) attempt {
	return e.ifCompiled(func(task *lifted.Task) attempt {
		return func(w worker) (Answer, error) {
			goals, err := e.orderOnSchemas(w, task)
			if err != nil {
				return Answer{}, err
			}
			size := lifted.GroundSize(e.parsed)
			driver.Gauge, driver.Advanced = w.gauge, func(actions int) { w.pace.subtaskSolved(task.NumObjects(), float64(actions)/size) }
			found, err := driver.Solve(w.ctx, goals)
			if e.ground == nil {
				e.Stats.Facts, e.Stats.Actions = found.Facts, found.Actions
			}
			result := liftedsearch.Result{Plan: found.Plan, Stats: found.Stats}
			if found.Solved {
				result.Outcome = search.Solved
			}
			return e.concludeOnSchemas(w, task, result, err)
		}
	})
}

// orderOnSchemas builds an agenda, which holds the state of one try and so cannot be shared. Without a ground task, it
// is the one that the run reports.
func (e *Engine) orderOnSchemas(w worker, task *lifted.Task) (*lazy.Agenda, error) {
	if e.ground != nil {
		return lazy.NewAgenda(w.meter, task, true)
	}
	tell(e.settings.OnSubstage, "ordering goals")
	start := time.Now()
	goals, err := lazy.NewAgenda(w.meter, task, !e.settings.NoAgenda)
	if e.Stats.AgendaTime = time.Since(start); err == nil {
		e.Stats.Agenda = goals.Entries()
		tell(e.settings.OnAgenda, e.Stats.Agenda)
		tell(e.settings.OnSubstage, "searching")
	}
	return goals, err
}

// concludeOnSchemas counts a search, and returns its answer in terms of the ground task if there is one.
func (e *Engine) concludeOnSchemas(w worker, task *lifted.Task, found liftedsearch.Result, err error) (Answer, error) {
	plan := &Plan{schemas: task, steps: found.Plan}
	if e.ground != nil {
		return w.conclude(e.ground, search.Result{Outcome: found.Outcome, Plan: e.ground.Follow(plan.Names()), Stats: found.Stats}, err)
	}
	switch w.stats.Add(found.Stats); {
	case err != nil || found.Outcome == search.GaveUp:
		return Answer{}, err
	case found.Outcome == search.Unsolvable:
		return Answer{Proof: new(Proof)}, nil
	}
	return Answer{Plan: plan}, nil
}
