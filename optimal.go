package cairn

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/astar"
	"github.com/cairn-planner/cairn/search/improve"
)

const (
	// firstProofTurn is the work of the prover's first turn. Each later one is twice as long.
	firstProofTurn = 32 << 20
	// After each, the best plan is improved for 1/this of that work where a proof is wanted anyway. Where any plan
	// under the bound will do, it gets as much as the prover.
	improvementShare = 8

	proverName = "optimal search"
)

// needsProof reports whether the options ask for more than any plan.
func (o *Options) needsProof() bool { return o.Optimal || o.Bound != nil }

func (o *Options) bound() float64 {
	if o.Bound == nil {
		return math.Inf(1)
	}
	return *o.Bound
}

// proof is the prover's part in a run. The other searches supply plans, and only the prover bounds.
type proof struct {
	*planner
	best    *Plan // validated, but not yet the answer
	actions []ground.Action
}

// goOnFrom takes a first plan, and goes on until the options are met.
func (pr *proof) goOnFrom(ctx context.Context, first []ground.Action) error {
	if err := pr.consider(ctx, first); err != nil {
		return err
	}
	if err := pr.closeGap(ctx); err != nil || !pr.Anytime || pr.result.Status != Solved || pr.result.Optimal {
		return err
	}
	pr.reporter.enter("improving", pr.result.Stats)
	return pr.improve(ctx, pr.actions)
}

// Search makes the prover a strategy. It takes the whole task, whatever the problem. It keeps every state, so
// unless a proof is required it drops out when memory runs short.
func (pr *proof) Search(ctx context.Context, _ search.Problem) (search.Result, error) {
	meter := limit.From(ctx)
	if !pr.needsProof() {
		meter = meter.UntilShortage(ctx, 1)
	}
	found, err := pr.newProver(progress.From(ctx)).Run(meter, pr.bound())
	if errors.Is(err, limit.ErrShortage) {
		return search.Result{Stats: found.Stats}, nil
	}
	return found, err
}

func (pr *proof) newProver(gauge *progress.Gauge) *astar.Prover {
	prover := astar.NewProver(pr.task, pr.reporter.raiseLowerBound)
	prover.ShowOn(gauge)
	return prover
}

// closeGap lets the prover and the improvement of the best plan take turns, until the options are met.
func (pr *proof) closeGap(ctx context.Context) error {
	meter, earlier := limit.From(ctx), pr.result.Stats.Stats
	if !pr.isGoodEnough() {
		pr.reporter.enter("proving", pr.result.Stats)
	}
	prover := pr.newProver(pr.reporter.newGauge())
	for turn := int64(firstProofTurn); !pr.isGoodEnough(); turn *= 2 {
		found, err := prover.Run(meter.Limited(turn), min(pr.bound(), pr.best.Cost))
		pr.result.Stats.Stats = earlier
		if pr.result.Stats.Add(found.Stats); err == nil {
			pr.result.Stats.Strategy = proverName
			return pr.conclude(ctx, found)
		} else if !errors.Is(err, limit.ErrBudget) {
			return err
		}
		if err := pr.improveFor(ctx, meter, turn); err != nil {
			return err
		}
	}
	pr.accept(*pr.best)
	return nil
}

func (pr *proof) isGoodEnough() bool { return !pr.Optimal && pr.best.Cost < pr.bound() }

func (pr *proof) improveFor(ctx context.Context, meter *limit.Meter, turn int64) error {
	if pr.Optimal {
		turn /= improvementShare
	}
	meter = meter.Limited(turn)
	return improve.Anytime(meter, pr.task, pr.actions, pr.Seed+uint64(turn), func(plan []ground.Action) error {
		err := pr.consider(ctx, plan)
		if pr.isGoodEnough() {
			meter.Stop(limit.ErrBudget)
		}
		return err
	})
}

// consider takes the redundant steps out of a plan, and keeps it unless a cheaper one is known.
func (pr *proof) consider(ctx context.Context, actions []ground.Action) error {
	shorter := improve.RemoveRedundant(limit.From(ctx), pr.task, actions)
	plan, err := pr.validated(ctx, pr.stepNames(shorter))
	if err == nil && (pr.best == nil || plan.Cost < pr.best.Cost) {
		pr.best, pr.actions, pr.result.Stats.RemovedSteps = &plan, shorter, len(actions)-len(shorter)
		pr.reporter.lowerBestCost(plan.Cost)
	}
	return err
}

// conclude takes the prover's answer: a cheapest plan, or that none is below the bound and the best plan.
func (pr *proof) conclude(ctx context.Context, found search.Result) error {
	if found.Outcome == search.Solved {
		if err := pr.consider(ctx, found.Plan); err != nil {
			return err
		}
	}
	switch lower, _ := pr.reporter.costs(); {
	case pr.best != nil && pr.best.Cost < lower*(1-1e-9):
		return fmt.Errorf("a plan costs %v, though none was proved to cost less than %v", pr.best.Cost, lower)
	case pr.best != nil && pr.best.Cost < pr.bound():
		pr.result.Optimal = true
		pr.accept(*pr.best)
	case math.IsInf(lower, 1):
		return &noPlanError{goals: pr.task.Goal()}
	default:
		pr.result.Status, pr.result.Reason = NoCheaperPlan, "no plan costs less than "+strconv.FormatFloat(pr.bound(), 'f', -1, 64)
	}
	return nil
}

// noteCosts completes the result with what is known about the cost of a cheapest plan.
func (p *planner) noteCosts() {
	r := &p.result
	r.LowerBound, r.BestCost = p.reporter.costs()
	switch {
	case r.Status == Solved && (r.Optimal || r.Plan.Cost <= r.LowerBound):
		r.Optimal, r.LowerBound = true, r.Plan.Cost
	case r.Status == NoCheaperPlan:
		r.LowerBound = p.bound()
	case r.Status == Unsolvable || math.IsInf(r.LowerBound, 1):
		r.LowerBound = 0
	}
}
