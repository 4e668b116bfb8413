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

// Ungrounded is the result of a race on the schemas. Either Grounded is set, or the rest says how it ended.
type Ungrounded struct {
	Grounded *ground.Task // grounding finished first

	Outcome      search.Outcome
	Plan         []string
	RemovedSteps int
	Strategy     string
	Stats        search.Stats

	Agenda         [][]string
	AgendaTime     time.Duration
	Facts, Actions int // of the largest subtask
}

// Ways says which ways a race on the schemas may take.
type Ways struct {
	Agenda    bool // order the goals, and take a few at a time
	Grounding bool
}

// schemaRace is one call of SolveUngrounded.
type schemaRace struct {
	Options
	Ungrounded
	parsed *pddl.Task
	task   *lifted.Task
	ways   Ways
	plans  map[string]*[]lifted.Step // by strategy
}

// SolveUngrounded lets the ways that need no ground task take turns with grounding it. The error is
// lifted.ErrNeedsGrounding if they cannot handle the task.
func SolveUngrounded(ctx context.Context, parsed *pddl.Task, ways Ways, options Options) (Ungrounded, error) {
	meter := limit.From(ctx)
	task, err := lifted.New(meter, parsed)
	if err != nil {
		return Ungrounded{}, err
	}
	r := &schemaRace{Options: options, parsed: parsed, task: task, ways: ways, plans: map[string]*[]lifted.Step{}}
	found, err := r.race(ctx, r.strategies())
	if found.Strategy == groundingName {
		return Ungrounded{Grounded: r.Grounded}, err
	}
	r.Grounded, r.Outcome, r.Strategy, r.Stats = nil, found.Outcome, found.Strategy, found.Stats
	if err == nil && found.Outcome == search.Solved {
		steps := *r.plans[found.Strategy]
		shorter := improve.RemoveRedundantSteps(meter, task, steps)
		r.Plan, r.RemovedSteps = stepNames(task, shorter), len(steps)-len(shorter)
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
	agendaFirst := r.ways.Agenda && (!r.ways.Grounding || r.task.NumObjects() >= manyObjects)
	add := func(s strategy, goesFirst bool) {
		if !goesFirst {
			s.delay = firstWayHeadStart
		}
		list = append(list, s)
	}
	if r.ways.Agenda {
		add(r.followAgenda(subtasksName, r.subtaskDriver(0)), agendaFirst)
	}
	if r.ways.Grounding {
		add(r.ground(!agendaFirst), !agendaFirst)
	}
	add(r.searchUngrounded("search without grounding"), false)
	return list
}

func (r *schemaRace) newPlan(strategy string) *[]lifted.Step {
	r.plans[strategy] = new([]lifted.Step)
	return r.plans[strategy]
}

func (r *schemaRace) followAgenda(name string, driver lazy.Driver) strategy {
	plan, pace := r.newPlan(name), allowance{share: ungroundedProgressShare, left: allowancePerObject * int64(r.task.NumObjects())}
	return strategy{name: name, clock: pace.clock, run: func(w worker) (search.Result, error) {
		r.Enter("ordering goals")
		start := time.Now()
		goals, err := lazy.NewAgenda(w.meter, r.task, r.ways.Agenda)
		if r.AgendaTime = time.Since(start); err != nil {
			return search.Result{}, err
		}
		r.Agenda = goals.Entries()
		r.Enter("searching")
		driver.Gauge, driver.Advanced = w.gauge, pace.renew
		found, err := driver.Solve(w.ctx, goals)
		result := search.Result{Stats: found.Stats}
		if *plan, r.Facts, r.Actions = found.Plan, found.Facts, found.Actions; found.Solved {
			result.Outcome = search.Solved
		}
		return result, err
	}}
}

func (r *schemaRace) ground(goesFirst bool) strategy {
	s := strategy{name: groundingName, run: func(w worker) (_ search.Result, err error) {
		observed := limit.From(w.ctx)
		w.meter = w.meter.Checked(func(int64) error { return observed.Spend(limit.Quantum) }).UntilShortage(w.ctx, lastToShrink)
		if r.Grounded, err = ground.Ground(w.context(), r.parsed); errors.Is(err, limit.ErrShortage) {
			return search.Result{}, nil
		}
		return search.Result{Outcome: search.Solved}, err
	}}
	if lifted.GroundSize(r.parsed) > hugeTask {
		s.clock = func(spent int64) int64 {
			if goesFirst {
				return max(spent, hugeTaskShare*(spent-firstWayHeadStart))
			}
			return hugeTaskShare * spent
		}
	}
	return s
}

func (r *schemaRace) searchUngrounded(name string) strategy {
	plan := r.newPlan(name)
	return strategy{name: name, run: restartingIfShort(firstToShrink, func(w worker, try int) (search.Result, error) {
		if !r.ways.Agenda {
			r.Enter("searching")
		}
		found, err := liftedsearch.Search(w.meter, w.gauge, r.task, r.seedFor(try))
		*plan = found.Plan
		return search.Result{Outcome: found.Outcome, Stats: found.Stats}, err
	})}
}
