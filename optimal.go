package cairn

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/cairn-planner/cairn/internal/engine"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/ticks"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/improve"
)

const (
	// firstProofTurn is the work of the prover's first turn. Each later one is twice as long.
	firstProofTurn = 32 << 20
	// After each, the best plan is improved for 1/this of that work where a proof is wanted anyway. Where any plan
	// under the bound will do, it gets as much as the prover.
	improvementShare = 8
)

// needsProof reports whether the options ask for more than any plan.
func (o *Options) needsProof() bool { return o.Optimal || o.Bound != nil }

func (o *Options) bound() float64 {
	if o.Bound == nil {
		return math.Inf(1)
	}
	return *o.Bound
}

// proving is the stage that closes the gap between the best plan and the lower bound.
type proving struct {
	*run
	best     *engine.Plan // not yet the answer
	bestPlan Plan         // the same, validated
	bestCost *big.Rat
}

// prove goes on from a first answer until the options are met.
func (r *run) prove(ctx context.Context, answer engine.Answer) (err error) {
	p := &proving{run: r}
	if err = p.consider(ctx, answer.Plan); err == nil && answer.Bound == nil && !p.isGoodEnough() {
		answer, err = p.closeGap(ctx)
	}
	switch {
	case err != nil:
		return err
	case answer.Proof != nil || answer.Bound != nil && p.hasPlanBelow(*answer.Bound):
		return fmt.Errorf("a plan costs %v, though it was proved that none is so cheap", p.bestPlan.Cost)
	case p.hasPlanBelow(r.options.bound()):
		r.result.Optimal = answer.Bound != nil
		r.accept(p.best, p.bestPlan)
	default:
		r.result.Status, r.result.Reason = NoCheaperPlan, "no plan costs less than "+strconv.FormatFloat(r.options.bound(), 'f', -1, 64)
	}
	return nil
}

// closeGap lets the prover and the improvement of the best plan take turns. It returns the prover's answer, which is
// empty if the best plan has become good enough without one.
func (p *proving) closeGap(ctx context.Context) (engine.Answer, error) {
	p.enter("proving")
	meter, prover := limit.From(ctx), p.engine.Prover()
	for turn := int64(firstProofTurn); !p.isGoodEnough(); turn *= 2 {
		answer, err := prover(meter, turn, min(p.options.bound(), ticks.Ceil(p.bestCost)))
		if err != nil || !answer.IsEmpty() {
			return answer, cmp.Or(err, p.consider(ctx, answer.Plan))
		}
		if err := p.improveFor(ctx, meter, turn); err != nil {
			return engine.Answer{}, err
		}
	}
	return engine.Answer{}, nil
}

func (p *proving) hasPlanBelow(bound float64) bool {
	return p.best != nil && ticks.Compare(p.bestCost, bound) < 0
}

func (p *proving) isGoodEnough() bool {
	return !p.options.Optimal && p.hasPlanBelow(p.options.bound())
}

func (p *proving) improveFor(ctx context.Context, meter *limit.Meter, turn int64) error {
	if p.options.Optimal {
		turn /= improvementShare
	}
	meter = meter.Limited(turn)
	task := p.best.Task
	return improve.Anytime(meter, task, p.best.Actions, p.options.Seed+uint64(turn), func(actions []ground.Action) error {
		err := p.consider(ctx, &engine.Plan{Task: task, Actions: actions})
		if p.isGoodEnough() {
			meter.Stop(limit.ErrBudget)
		}
		return err
	})
}

// consider takes the redundant steps out of a plan, which may be nil, and keeps it unless a cheaper one is known.
func (p *proving) consider(ctx context.Context, found *engine.Plan) error {
	if found == nil {
		return nil
	}
	shorter := &engine.Plan{Task: found.Task, Actions: improve.RemoveRedundant(limit.From(ctx), found.Task, found.Actions)}
	plan, err := p.validated(ctx, shorter)
	if cost := shorter.Cost(); err == nil && (p.best == nil || cost.Cmp(p.bestCost) < 0) {
		p.best, p.bestPlan, p.bestCost = shorter, plan, cost
		p.result.Stats.RemovedSteps = len(found.Actions) - len(shorter.Actions)
		p.reporter.lowerBestCost(plan.Cost)
	}
	return err
}

// meetsLowerBound reports whether the plan of the result costs no more than every plan must.
func (r *run) meetsLowerBound() bool {
	plan, lower := r.accepted, r.result.LowerBound
	return r.result.Plan.Cost == 0 || r.result.Plan.Cost <= lower && plan.Task != nil && ticks.Compare(plan.Cost(), lower) <= 0
}

// noteCosts completes the result with what is known about the cost of a cheapest plan.
func (r *run) noteCosts() {
	result := &r.result
	result.LowerBound, result.BestCost = r.reporter.costs()
	switch {
	case result.Status == Solved && (result.Optimal || r.meetsLowerBound()):
		result.Optimal, result.LowerBound = true, result.Plan.Cost
	case result.Status == NoCheaperPlan:
		result.LowerBound = r.options.bound()
	case result.Status == Unsolvable || math.IsInf(result.LowerBound, 1):
		result.LowerBound = 0
	}
}
