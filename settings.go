package cairn

import (
	"cmp"
	"runtime"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/internal/engine"
	"github.com/cairn-planner/cairn/search/astar"
	"github.com/cairn-planner/cairn/search/bfws"
	"github.com/cairn-planner/cairn/search/ehc"
	"github.com/cairn-planner/cairn/search/gbfs"
	"github.com/cairn-planner/cairn/search/graphplan"
)

// settings resolves the options for the engine.
func (o *Options) settings() engine.Settings {
	s := engine.Settings{
		Only: o.namedBackend(), OnSchemas: o.allowsSchemas(), NoGrounding: o.Grounding == GroundingLazy,
		NoAgenda:      o.Ordering == OrderingNone || o.Ordering == OrderingAuto && o.Search == SearchAStar && o.Backend == nil,
		GraphOrdering: o.Ordering == OrderingE, Adjust: o.adjust, Threads: o.threads(), Seed: o.Seed,
	}
	if o.needsProof() || o.Anytime && s.Only == nil { // for the tasks that the optimal search solves sooner
		s.Prove = &engine.Request{Bound: o.bound(), Required: o.needsProof()}
	}
	return s
}

// allowsSchemas reports whether the options leave room for working on the schemas.
func (o *Options) allowsSchemas() bool {
	switch {
	case o.Backend != nil || o.Hook != nil || o.Ordering == OrderingE || o.needsProof():
		return false
	case o.Grounding != GroundingAuto:
		return o.Grounding == GroundingLazy
	}
	return o.Search == SearchAuto && o.Relevance == Auto && o.Linearize == Auto && o.Prune == Auto
}

func (o *Options) threads() int { return cmp.Or(o.Threads, runtime.GOMAXPROCS(0)) }

// namedBackend returns nil where the choice is the planner's.
func (o *Options) namedBackend() *engine.Backend {
	switch {
	case o.Backend != nil:
		return &engine.Backend{Name: "custom", Backend: o.Backend, Forward: true}
	case o.Search == SearchEHC:
		return &engine.Backend{Name: "ehc", Backend: ehc.New(o.Seed), Forward: true}
	case o.Search == SearchGBFS:
		return &engine.Backend{Name: "gbfs", Backend: gbfs.New(gbfs.Options{Seed: o.Seed, Threads: o.threads()}), Forward: true}
	case o.Search == SearchBFWS:
		return &engine.Backend{Name: "bfws", Backend: bfws.New(bfws.Options{Seed: o.Seed}), Forward: true}
	case o.Search == SearchGraphplan:
		return &engine.Backend{Name: "graphplan", Backend: graphplan.New()}
	case o.Search == SearchAStar:
		return &engine.Backend{Name: "astar", Backend: astar.New()} // unless asked for, no hook may cut its cheapest plan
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
