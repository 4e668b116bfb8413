package cairn

import (
	"context"
	"runtime"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/internal/race"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/ehc"
	"github.com/cairn-planner/cairn/search/gbfs"
	"github.com/cairn-planner/cairn/search/graphplan"
)

// A strategy is one way to look for a plan of the whole task.
type strategy struct {
	name  string
	delay int64 // the work that the strategies before it get to themselves
	run   attempt
}

type attempt func(context.Context) (search.Result, error)

// strategies returns the named back end alone, or else the planner's own choice.
func (p *planner) strategies() []strategy {
	switch {
	case p.Backend != nil:
		return p.named("custom", p.Backend, true)
	case p.Search == SearchEHC:
		return p.named("ehc", ehc.New(p.Seed), true)
	case p.Search == SearchGBFS:
		return p.named("gbfs", gbfs.New(gbfs.Options{Seed: p.Seed}), true)
	case p.Search == SearchGraphplan:
		return p.named("graphplan", graphplan.New(), false)
	}
	return p.autoStrategies()
}

func (p *planner) named(name string, backend search.Backend, forward bool) []strategy {
	return []strategy{{name: name, run: p.underAgenda(backend, grain{prune: forward})}}
}

// A grain is the planner's choice for the switches that are left on auto.
type grain struct{ relevance, linearize, prune bool }

var (
	wholeEntries = grain{prune: true}
	singleGoals  = grain{linearize: true, prune: true}
	reducedGoals = grain{linearize: true, relevance: true}
)

// underAgenda runs a back end over the agenda.
func (p *planner) underAgenda(backend search.Backend, g grain) attempt {
	driver := agenda.Driver{Backend: backend, Relevance: p.Relevance.or(g.relevance), Linearize: p.Linearize.or(g.linearize)}
	if p.Prune.or(g.prune || p.Hook != nil) {
		if driver.Hook = p.Hook; p.Hook == nil {
			driver.Hook = agenda.NewHook()
		}
	}
	return func(ctx context.Context) (search.Result, error) { return driver.Solve(ctx, p.task, p.agenda) }
}

// runStrategies returns the answer of the strategy that needs the least work for one.
func (p *planner) runStrategies(ctx context.Context, strategies []strategy) (search.Result, error) {
	results, errs := make([]search.Result, len(strategies)), make([]error, len(strategies))
	runners := make([]race.Runner, len(strategies))
	for i, s := range strategies {
		gauge := p.reporter.newGauge()
		runners[i] = race.Runner{Delay: s.delay, Run: func(ctx context.Context) bool {
			errs[i] = catchPanic(func() (err error) {
				results[i], err = s.run(progress.With(ctx, gauge))
				return err
			})
			gauge.StartEntry(0, 0)
			if errs[i] != nil {
				return ctx.Err() == nil // a fault ends the race too
			}
			return results[i].Outcome != search.GaveUp
		}}
	}
	threads := p.Threads
	if threads == 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	winner := race.Run(ctx, threads, runners)
	for _, result := range results {
		p.result.Stats.Add(result.Stats)
	}
	if winner == race.NoWinner {
		return search.Result{}, context.Cause(ctx)
	}
	p.result.Stats.Strategy = strategies[winner].name
	return results[winner], errs[winner]
}
