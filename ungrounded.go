package cairn

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/portfolio"
	"github.com/cairn-planner/cairn/search"
)

// The work of grounding a task after all, once it has been answered without.
const (
	groundingToExplain = 100 << 20
	groundingToImprove = 2000 << 20 // about as many bytes
)

// mayBeLazy reports whether the options leave room for working on the schemas.
func (p *planner) mayBeLazy() bool {
	switch {
	case p.Backend != nil || p.Hook != nil || p.Ordering == OrderingE || p.needsProof():
		return false
	case p.Grounding != GroundingAuto:
		return p.Grounding == GroundingLazy
	}
	return p.Search == SearchAuto && p.Relevance == Auto && p.Linearize == Auto && p.Prune == Auto
}

// solveUngrounded works on the schemas. Where that gives no answer, it may leave the ground task.
func (p *planner) solveUngrounded(ctx context.Context) (answered bool, err error) {
	if !p.mayBeLazy() || p.Grounding == GroundingAuto && portfolio.IsSmall(p.parsed) {
		return false, nil
	}
	stats, start := &p.result.Stats, time.Now()
	p.reporter.enter("grounding", *stats)
	found, err := portfolio.SolveUngrounded(ctx, p.portfolioOptions())
	switch {
	case errors.Is(err, lifted.ErrNeedsGrounding):
		return false, nil
	case found.Grounded != nil:
		stats.GroundTime, p.schemaWork = time.Since(start), found.GroundWork
		p.adopt(ctx, found.Grounded)
		return false, nil
	case found.Strategy != "" || p.Grounding == GroundingLazy:
		stats.Grounding = GroundingLazy
	}
	p.result.Agenda, stats.Facts, stats.Actions = found.Agenda, found.Facts, found.Actions
	stats.Stats, stats.Strategy, stats.RemovedSteps = found.Stats, found.Strategy, found.RemovedSteps
	stats.AgendaTime, stats.SearchTime = found.AgendaTime, time.Since(start)-found.AgendaTime
	switch {
	case err != nil:
		return true, err
	case found.Outcome == search.Unsolvable:
		return true, p.proofToExplain(ctx)
	case found.Outcome == search.GaveUp:
		p.result.Status, p.result.Reason = GaveUp, incompleteSearch
		return true, nil
	}
	if err := p.offerSteps(ctx, found.Plan); err != nil || !p.Anytime {
		return true, err
	}
	return true, p.groundAndImprove(ctx)
}

// proofToExplain returns the error for a task that has no plan. The ground task says more about why.
func (p *planner) proofToExplain(ctx context.Context) (err error) {
	if p.task, err = ground.Ground(limit.WithBudget(ctx, groundingToExplain), p.parsed); err == nil {
		return &noPlanError{goals: p.task.Goal()}
	} else if _, explained := errors.AsType[*ground.UnsolvableError](err); explained {
		return err
	}
	plain := &pddl.Explanation{Reason: "the search has ruled out every way to the goal"}
	return &noPlanError{explanation: cmp.Or(p.parsed.UnreachableGoals(limit.From(ctx)), plain)}
}

// groundAndImprove looks for cheaper plans, which takes the whole ground task.
func (p *planner) groundAndImprove(ctx context.Context) (err error) {
	p.reporter.enter("improving", p.result.Stats)
	if p.task, err = ground.Ground(limit.WithBudget(ctx, groundingToImprove), p.parsed); err == nil {
		plan := p.task.Follow(p.result.Plan.Steps) // it may lack steps that do not help
		if err := p.offer(ctx, plan); err != nil {
			return err
		}
		return p.improve(ctx, plan)
	} else if errors.Is(err, limit.ErrBudget) || errors.Is(err, context.Cause(ctx)) {
		return nil // the first plan stands
	}
	return err
}
