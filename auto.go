package cairn

import (
	"context"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/ehc"
	"github.com/cairn-planner/cairn/search/gbfs"
)

// autoStrategies starts with the agenda and hill-climbing, and backs them with a complete search.
func (p *planner) autoStrategies() []strategy {
	decompose := agenda.Decomposes(p.task, p.agenda)
	headStart := int64(2<<20 + 20*p.task.NumEffects())
	if decompose {
		headStart += 1000 * int64(p.task.NumEffects())
	}
	return []strategy{
		{name: "agenda and hill-climbing", run: p.underAgenda(ehc.New(), !decompose, decompose)},
		{name: "best-first search", delay: headStart, run: p.whole(gbfs.New(gbfs.Options{Landmarks: true, Novelty: true, Seed: p.Seed}))},
	}
}

// whole runs a back end on the whole goal, without agenda or hook.
func (p *planner) whole(backend search.Backend) func(context.Context) (search.Result, error) {
	return func(ctx context.Context) (search.Result, error) {
		return backend.Search(ctx, search.Problem{Task: p.task, Start: p.task.Initial(), Goal: p.task.Goal()})
	}
}
