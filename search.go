package cairn

import (
	"cmp"
	"context"
	"errors"
	"runtime"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/portfolio"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/astar"
	"github.com/cairn-planner/cairn/search/ehc"
	"github.com/cairn-planner/cairn/search/gbfs"
	"github.com/cairn-planner/cairn/search/graphplan"
)

// runPortfolio hands the options to the portfolio, and notes its statistics.
func (p *planner) runPortfolio(ctx context.Context, options portfolio.Options) (search.Result, error) {
	found, err := portfolio.Solve(ctx, p.task, p.agenda, options)
	p.result.Stats.Stats, p.result.Stats.Strategy, p.searchWork = found.Stats, found.Strategy, found.Work
	if conflict, ok := errors.AsType[*portfolio.ConflictError](err); ok {
		err = &noPlanError{goals: conflict.Goals}
	}
	return found.Result, err
}

func (p *planner) portfolioOptions() portfolio.Options {
	options := portfolio.Options{
		Only: p.namedBackend(), Adjust: p.adjust, Enter: p.reporter.rename, NewGauge: p.reporter.newGauge,
		Threads: p.threads(), Seed: p.Seed, SchemaWork: p.schemaWork,
	}
	if p.mayBeLazy() {
		options.Parsed, options.NoAgenda, options.NoGrounding = p.parsed, p.Ordering == OrderingNone, p.Grounding == GroundingLazy
	}
	return options
}

func (o *Options) threads() int { return cmp.Or(o.Threads, runtime.GOMAXPROCS(0)) }

// namedBackend returns nil where the choice is the planner's.
func (o *Options) namedBackend() *portfolio.Named {
	switch {
	case o.Backend != nil:
		return &portfolio.Named{Name: "custom", Backend: o.Backend, Forward: true}
	case o.Search == SearchEHC:
		return &portfolio.Named{Name: "ehc", Backend: ehc.New(o.Seed), Forward: true}
	case o.Search == SearchGBFS:
		return &portfolio.Named{Name: "gbfs", Backend: gbfs.New(gbfs.Options{Seed: o.Seed, Threads: o.threads()}), Forward: true}
	case o.Search == SearchGraphplan:
		return &portfolio.Named{Name: "graphplan", Backend: graphplan.New()}
	case o.Search == SearchAStar:
		return &portfolio.Named{Name: "astar", Backend: astar.New()} // unless asked for, no hook may cut its cheapest plan
	}
	return nil
}

// adjust overrides the planner's choices with the switches that are set, and with the caller's hook.
func (o *Options) adjust(driver *agenda.Driver) {
	driver.Relevance, driver.Linearize = o.Relevance.or(driver.Relevance), o.Linearize.or(driver.Linearize)
	switch {
	case o.Prune == Off:
		driver.Hook = nil
	case o.Hook != nil:
		driver.Hook = o.Hook
	case o.Prune == On:
		driver.Hook = agenda.NewHook()
	}
}
