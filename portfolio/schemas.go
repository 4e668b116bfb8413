package portfolio

import (
	"context"
	"errors"
	"sync"

	"github.com/cairn-planner/cairn/agenda/lazy"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/liftedsearch"
)

// The two strategies that work on the schemas. They pay even where the task is grounded: among a few objects, or up
// to symmetry, a search is spared all the copies of each choice.
const subtasksName, ungroundedName = "agenda on subtasks", "search without grounding"

// schemaSearch is one try of such a strategy.
type schemaSearch func(w worker, task *lifted.Task, try int) (liftedsearch.Result, error)

func (o *Options) searchUngrounded(w worker, task *lifted.Task, try int) (liftedsearch.Result, error) {
	return liftedsearch.Search(w.meter, w.gauge, task, o.seedFor(try))
}

func (o *Options) searchSubtasks(pace *pace) schemaSearch {
	return func(w worker, task *lifted.Task, try int) (liftedsearch.Result, error) {
		if o.NoAgenda {
			return liftedsearch.Result{}, nil
		}
		goals, err := lazy.NewAgenda(w.meter, task, true)
		if err != nil {
			return liftedsearch.Result{}, err
		}
		found, err := follow(w, o.subtaskDriver(try), goals, rewarding(pace, task.NumObjects(), lifted.GroundSize(o.Parsed)))
		return answerOf(found), err
	}
}

func follow(w worker, driver lazy.Driver, goals *lazy.Agenda, advanced func(actions int)) (lazy.Result, error) {
	driver.Gauge, driver.Advanced = w.gauge, advanced
	return driver.Solve(w.ctx, goals)
}

// rewarding credits a pace with each solved subtask. In a world of many objects, one that takes in most of the task ends
// that: the task does not decompose, and a search of the whole finds a shorter plan sooner.
func rewarding(pace *pace, objects int, groundSize float64) func(actions int) {
	return func(actions int) {
		if objects >= manyObjects && float64(actions) > groundSize/2 {
			pace.isUnrewarded = true
		}
		pace.advance(subtaskAllowance)
	}
}

func answerOf(found lazy.Result) liftedsearch.Result {
	if !found.Solved {
		return liftedsearch.Result{Stats: found.Stats}
	}
	return liftedsearch.Result{Outcome: search.Solved, Plan: found.Plan, Stats: found.Stats}
}

// schemas is the task as the first strategy to need it has compiled it for all.
type schemas struct {
	once sync.Once
	task *lifted.Task // nil if it cannot, or may not, be worked on without grounding
}

func (p *portfolio) compiled(ctx context.Context) *lifted.Task {
	p.schemas.once.Do(func() {
		if p.Parsed != nil {
			// The only other error is the context's, which each strategy meets by itself.
			p.schemas.task, _ = lifted.New(unsharedMeter(ctx), p.Parsed)
		}
	})
	return p.schemas.task
}

// unsharedMeter is for work on behalf of several strategies. To lose a turn there would block the others.
func unsharedMeter(ctx context.Context) *limit.Meter {
	return limit.NewMeter(func(int64) error { return context.Cause(ctx) })
}

var errDroppedOut = errors.New("the strategy does not suit the task")

// onSchemas runs a search beside those on the ground task, and translates its plan.
func (p *portfolio) onSchemas(run schemaSearch) func(worker, int) (search.Result, error) {
	return func(w worker, try int) (search.Result, error) {
		task := p.compiled(w.ctx)
		if task == nil {
			return search.Result{}, errDroppedOut
		}
		found, err := run(w, task, try)
		result := search.Result{Outcome: found.Outcome, Stats: found.Stats}
		if found.Outcome == search.Solved {
			result.Plan = p.task.Follow(stepNames(task, found.Plan))
		}
		return result, err
	}
}

// unlessOnSchemas runs a strategy that stands in for the search without grounding.
func (p *portfolio) unlessOnSchemas(run attempt) attempt {
	return func(w worker) (search.Result, error) {
		if p.compiled(w.ctx) != nil {
			return search.Result{}, errDroppedOut
		}
		return run(w)
	}
}

func stepNames(task *lifted.Task, plan []lifted.Step) []string {
	names := make([]string, len(plan))
	for i, step := range plan {
		names[i] = task.StepName(step)
	}
	return names
}
