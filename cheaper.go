package cairn

import (
	"context"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/improve"
)

// offerFirst polishes the plan that the search has found, and goes on from it under Anytime. A named back end is
// compared by its own plan, so that is not polished.
func (p *planner) offerFirst(ctx context.Context, plan []ground.Action) error {
	isOptimal := false
	if p.namedBackend() == nil {
		plan, isOptimal = improve.Polish(limit.From(ctx), p.task, plan, p.searchWork, p.Seed)
	}
	if err := p.offer(ctx, plan); err != nil {
		return err
	}
	if p.result.Optimal = isOptimal; isOptimal || !p.Anytime {
		return nil
	}
	p.reporter.enter("improving", p.result.Stats)
	return p.improve(ctx, plan)
}

// improve offers ever cheaper plans, until the context ends or the last is proved the cheapest.
func (p *planner) improve(ctx context.Context, plan []ground.Action) (err error) {
	effort := improve.Effort{
		Task: p.task, Threads: p.threads(), Seed: p.Seed,
		OnPlan: func(cheaper []ground.Action) error { return p.offer(ctx, cheaper) }, OnLowerBound: p.reporter.raiseLowerBound,
	}
	p.result.Optimal, err = effort.Run(ctx, plan)
	return err
}
