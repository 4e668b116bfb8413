package cairn

import (
	"context"
	"errors"
	"fmt"

	"github.com/cairn-planner/cairn/internal/engine"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/validate"
	"github.com/cairn-planner/cairn/search/improve"
)

// groundingToImprove is the work of grounding a task after all, once it has been solved without. It takes about as many bytes.
const groundingToImprove = 2000 << 20

// polish makes the first plan cheaper, and then the result.
func (r *run) polish(ctx context.Context, plan *engine.Plan) error {
	removed, isOptimal := r.engine.Polish(limit.From(ctx), plan)
	err := r.offer(ctx, plan)
	r.result.Stats.RemovedSteps, r.result.Optimal = removed, isOptimal && err == nil
	return err
}

// improve offers ever cheaper plans, until the context ends or the last is proved the cheapest.
func (r *run) improve(ctx context.Context) (err error) {
	r.enter("improving")
	task, actions := r.accepted.Task, r.accepted.Actions
	offer := func(actions []ground.Action) error { return r.offer(ctx, &engine.Plan{Task: task, Actions: actions}) }
	if task == nil {
		if task, _, err = r.engine.Ground(limit.WithBudget(ctx, groundingToImprove)); task == nil {
			if errors.Is(err, limit.ErrBudget) || errors.Is(err, context.Cause(ctx)) {
				return nil // the first plan stands
			}
			return err
		}
		actions = task.Follow(r.result.Plan.Steps) // it may lack steps that do not help
		if err := offer(actions); err != nil {
			return err
		}
	}
	effort := improve.Effort{Task: task, Threads: r.options.threads(), Seed: r.options.Seed, OnPlan: offer, OnLowerBound: r.reporter.raiseLowerBound}
	r.result.Optimal, err = effort.Run(ctx, actions)
	return err
}

// offer validates a plan that is no dearer than any before, and makes it the result.
func (r *run) offer(ctx context.Context, found *engine.Plan) error {
	plan, err := r.validated(ctx, found)
	if err == nil {
		r.accept(found, plan)
	}
	return err
}

func (r *run) validated(ctx context.Context, found *engine.Plan) (plan Plan, err error) {
	// A plan that was found in time is not lost for want of the moment that checking it takes.
	ctx = context.WithoutCancel(ctx)
	var report validate.Report
	if plan.Steps = found.Names(); r.options.Dependencies {
		report, plan.Dependencies, err = validate.Trace(ctx, r.task, plan.Steps)
	} else {
		report, err = validate.Steps(ctx, r.task, plan.Steps)
	}
	if err != nil {
		return Plan{}, fmt.Errorf("the search returned a plan that is not valid: %w", err)
	}
	plan.Cost, plan.UnitCost = report.Cost, report.UnitCost
	return plan, nil
}

func (r *run) accept(found *engine.Plan, plan Plan) {
	// The gain of one ground plan over another may lie beyond the digits of Plan.Cost.
	isNews := r.accepted == nil || r.accepted.Task != nil || plan.Cost < r.result.Plan.Cost
	r.result.Status, r.result.Plan, r.accepted = Solved, plan, found
	if isNews {
		r.reporter.lowerBestCost(plan.Cost)
		r.reporter.found(plan)
	}
}
