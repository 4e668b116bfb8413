// Package portfolio chooses the strategies that run on a task, and gives them their turns.
//
// The table of strategies is in strategies.go, and that of the tuned numbers in tuning.go.
package portfolio

import (
	"cmp"
	"context"
	"errors"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/internal/guard"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/portfolio/internal/race"
	"github.com/cairn-planner/cairn/search"
)

// Options is what the caller has decided.
type Options struct {
	// Only, if set, is the one strategy, in place of the default ones.
	Only *Named
	// Beside, if set, joins the strategies, and takes the whole goal at once.
	Beside *Named
	// Parsed, if set, lets strategies work on the schemas of the task.
	Parsed *pddl.Task
	// NoAgenda and NoGrounding rule those ways out there.
	NoAgenda, NoGrounding bool
	// SchemaWork is about what each of those ways has spent in vain while the task was grounded. They would
	// begin by repeating it, so the others get as much first.
	SchemaWork int64
	// Adjust applies the caller's settings to each driver that the portfolio has set up.
	Adjust func(*agenda.Driver)
	// Enter is told the stage that a race on the schemas has got to.
	Enter func(stage string)
	// NewGauge returns where one strategy shows how far it has got.
	NewGauge func() *progress.Gauge

	Threads int
	Seed    uint64
}

// Named is a back end that runs alone under the agenda.
type Named struct {
	Name    string
	Backend search.Backend
	Forward bool // it visits states, so that a hook can prune them
}

// Result is the answer of one strategy, with the statistics of all.
type Result struct {
	search.Result
	Strategy string
	// Work is what that strategy took. Unlike the work of the others, it does not depend on the threads.
	Work int64
}

// portfolio is one call of Solve.
type portfolio struct {
	Options
	task    *ground.Task
	agenda  *agenda.Agenda
	schemas schemas
}

// A strategy is one way to look for a plan of the whole task.
type strategy struct {
	name  string
	delay int64 // the work that the others get to themselves
	pace  *pace // nil for the usual one
	run   attempt
}

type attempt func(worker) (search.Result, error)

// worker is what a running strategy counts its work on, and shows its progress on.
type worker struct {
	ctx   context.Context
	meter *limit.Meter
	gauge *progress.Gauge
}

// context packs a worker for a back end or a driver, whose signatures have room for nothing else.
func (w worker) context() context.Context {
	return progress.With(limit.WithMeter(w.ctx, w.meter), w.gauge)
}

// Solve returns the answer of the strategy that needs the least work for one.
func Solve(ctx context.Context, task *ground.Task, goals *agenda.Agenda, options Options) (Result, error) {
	p := &portfolio{Options: options, task: task, agenda: goals}
	var strategies []strategy
	if only := p.Only; only != nil {
		strategies = []strategy{{name: only.Name, run: p.underAgenda(only.Backend, stepSize{prune: only.Forward})}}
	} else {
		strategies = p.defaultStrategies()
	}
	if p.Beside != nil {
		strategies = append(strategies, strategy{name: p.Beside.Name, delay: headStart, run: wholeGoal(p.Beside.Backend, task)})
	}
	return p.race(ctx, strategies)
}

func (o *Options) race(ctx context.Context, strategies []strategy) (Result, error) {
	results, errs := make([]search.Result, len(strategies)), make([]error, len(strategies))
	work := make([]int64, len(strategies))
	runners := make([]race.Runner, len(strategies))
	for i, s := range strategies {
		gauge := o.NewGauge()
		pace := cmp.Or(s.pace, &pace{boost: progressBoost})
		clock := func(spent int64) int64 { return pace.clock(spent, gauge.Read()) }
		runners[i] = race.Runner{Delay: s.delay, Clock: clock, Run: func(meter *limit.Meter) bool {
			errs[i] = guard.Call(func() (err error) {
				if results[i], err = s.run(worker{ctx, meter, gauge}); errors.Is(err, errDroppedOut) {
					return nil
				}
				return err
			})
			gauge.StartEntry(0, 0)
			work[i] = meter.Spent()
			if errs[i] != nil {
				return ctx.Err() == nil // a fault ends the race too
			}
			return results[i].Outcome != search.GaveUp
		}}
	}
	winner := race.Run(ctx, o.Threads, runners)
	var answer Result
	for _, result := range results {
		answer.Stats.Add(result.Stats)
	}
	if winner == race.NoWinner {
		return answer, context.Cause(ctx)
	}
	answer.Outcome, answer.Plan, answer.Strategy = results[winner].Outcome, results[winner].Plan, strategies[winner].name
	answer.Work = work[winner]
	return answer, errs[winner]
}
