package portfolio

import (
	"context"
	"errors"
	"time"

	"github.com/cairn-planner/cairn/agenda/lazy"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/improve"
	"github.com/cairn-planner/cairn/search/liftedsearch"
)

// IsSmall reports whether a task is surely so small that grounding it is the best way.
func IsSmall(task *pddl.Task) bool { return lifted.GroundSize(task) < smallTask }

// Ungrounded is the result of a race on the schemas. Either the first two fields are set, or the rest says how it ended.
type Ungrounded struct {
	Grounded   *ground.Task // grounding finished first
	GroundWork int64        // and took this much

	Outcome      search.Outcome
	Plan         []string
	RemovedSteps int
	Strategy     string
	Stats        search.Stats

	Agenda         [][]string
	AgendaTime     time.Duration
	Facts, Actions int // of the largest subtask
}

// schemaRace is one call of SolveUngrounded.
type schemaRace struct {
	Options
	Ungrounded
	task  *lifted.Task
	plans map[string]*[]lifted.Step // by strategy
}

// SolveUngrounded lets the ways that need no ground task take turns with grounding it. The error is
// lifted.ErrNeedsGrounding if they cannot handle the task.
func SolveUngrounded(ctx context.Context, options Options) (Ungrounded, error) {
	meter := limit.From(ctx)
	task, err := lifted.New(meter, options.Parsed)
	if err != nil {
		return Ungrounded{}, err
	}
	r := &schemaRace{Options: options, task: task, plans: map[string]*[]lifted.Step{}}
	found, err := r.race(ctx, r.strategies())
	if found.Strategy == groundingName {
		return Ungrounded{Grounded: r.Grounded, GroundWork: found.Work}, err
	}
	r.Grounded, r.Outcome, r.Strategy, r.Stats = nil, found.Outcome, found.Strategy, found.Stats
	if err == nil && found.Outcome == search.Solved {
		steps := *r.plans[found.Strategy]
		if options.Only != nil {
			found.Work = 0 // a named back end is compared by its own plan
		}
		shorter, removed := improve.PolishSteps(meter, task, steps, found.Work)
		r.Plan, r.RemovedSteps = stepNames(task, shorter), removed
	}
	return r.Ungrounded, err
}

const groundingName = "grounding"

// strategies has the agenda go first in a world of many objects, and grounding otherwise. The search without
// grounding is complete, and never gives up.
func (r *schemaRace) strategies() (list []strategy) {
	if r.Only != nil {
		return []strategy{r.followAgenda(r.Only.Name, lazy.Driver{Backend: r.Only.Backend})}
	}
	agendaFirst := !r.NoAgenda && (r.NoGrounding || r.task.NumObjects() >= manyObjects)
	add := func(s strategy, goesFirst bool) {
		if !goesFirst {
			s.delay = firstWayHeadStart
		}
		list = append(list, s)
	}
	if !r.NoAgenda {
		add(r.followAgenda(subtasksName, r.subtaskDriver(0)), agendaFirst)
	}
	if !r.NoGrounding {
		add(r.ground(!agendaFirst), !agendaFirst)
	}
	add(strategy{name: ungroundedName, run: restartingIfShort(firstToShrink, r.noting(ungroundedName, r.search))}, false)
	return list
}

// noting runs a search, and keeps its plan under a strategy's name.
func (r *schemaRace) noting(name string, run schemaSearch) func(worker, int) (search.Result, error) {
	plan := new([]lifted.Step)
	r.plans[name] = plan
	return func(w worker, try int) (search.Result, error) {
		found, err := run(w, r.task, try)
		*plan = found.Plan
		return search.Result{Outcome: found.Outcome, Stats: found.Stats}, err
	}
}

func (r *schemaRace) search(w worker, task *lifted.Task, try int) (liftedsearch.Result, error) {
	if r.NoAgenda {
		r.Enter("searching")
	}
	return r.searchUngrounded(w, task, try)
}

func (r *schemaRace) followAgenda(name string, driver lazy.Driver) strategy {
	pace := &pace{boost: agendaBoost, eager: true, free: allowancePerObject * int64(r.task.NumObjects())}
	run := func(w worker, task *lifted.Task, _ int) (liftedsearch.Result, error) {
		r.Enter("ordering goals")
		start := time.Now()
		goals, err := lazy.NewAgenda(w.meter, task, !r.NoAgenda)
		if r.AgendaTime = time.Since(start); err != nil {
			return liftedsearch.Result{}, err
		}
		r.Agenda = goals.Entries()
		r.Enter("searching")
		found, err := follow(w, driver, goals, rewarding(pace, task.NumObjects(), lifted.GroundSize(r.Parsed)))
		r.Facts, r.Actions = found.Facts, found.Actions
		return answerOf(found), err
	}
	return strategy{name: name, pace: pace, run: retrying(1, r.noting(name, run))}
}

func (r *schemaRace) ground(goesFirst bool) strategy {
	s := strategy{name: groundingName, run: func(w worker) (_ search.Result, err error) {
		observed := limit.From(w.ctx)
		w.meter = w.meter.Checked(func(int64) error { return observed.Spend(limit.Quantum) }).UntilShortage(w.ctx, lastToShrink)
		if r.Grounded, err = ground.Ground(w.context(), r.Parsed); errors.Is(err, limit.ErrShortage) {
			return search.Result{}, errDroppedOut
		}
		return search.Result{Outcome: search.Solved}, err
	}}
	if lifted.GroundSize(r.Parsed) > hugeTask {
		s.pace = &pace{shares: hugeTaskShare, boost: 1}
		if goesFirst {
			s.pace.free = firstWayHeadStart
		}
	}
	return s
}
