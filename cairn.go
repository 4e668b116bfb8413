// Package cairn is a classical planner for PDDL.
//
// [Solve] reads a task, works out which goals must come before which, and searches for each growing
// goal set in turn. Of a large task it grounds only what each needs. Every plan that it returns has been
// validated. It never prints, exits or panics, and is safe for concurrent calls.
package cairn

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/internal/guard"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/validate"
	"github.com/cairn-planner/cairn/portfolio"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/improve"
)

// Solve looks for a plan. The result is never nil, and holds the statistics even beside an error.
//
// An unsolvable task, or a search that gave up, is a Status and no error. The error wraps
// [pddl.ErrInvalid] or [pddl.ErrUnsupported] for faults in the input, and is the cause of the
// context's end if that came before an answer.
func Solve(ctx context.Context, domain, problem pddl.Source, options Options) (*Result, error) {
	p := &planner{Options: options, domain: domain, problem: problem}
	return p.run(ctx)
}

// SolveTask is like Solve for a task that has been parsed, and perhaps changed since by [pddl.Task.WithFacts],
// [pddl.Task.WithGoal] or [validate.Replay.Task]. Such a task has no text, so there are no warnings.
func SolveTask(ctx context.Context, task *pddl.Task, options Options) (*Result, error) {
	if task == nil || *task == (pddl.Task{}) {
		return new(Result), errors.New("SolveTask needs a task from pddl.Parse")
	}
	options.OnWarning = nil
	p := &planner{Options: options, parsed: task}
	return p.run(ctx)
}

// planner is one call of Solve.
type planner struct {
	Options
	reporter *reporter

	domain, problem pddl.Source
	warned          map[pddl.Diagnostic]bool

	parsed *pddl.Task
	task   *ground.Task
	agenda *agenda.Agenda
	result Result

	schemaWork int64 // that grounding took in a race with the ways that need none
	searchWork int64 // that the portfolio took
}

func (p *planner) run(ctx context.Context) (_ *Result, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	p.reporter = newReporter(p.Options, cancel)
	defer func() { err = cmp.Or(p.reporter.close(), err) }()
	err = guard.Call(func() error { return p.explainIfUnsolvable(ctx, p.solve(ctx)) })
	p.noteCosts()
	return &p.result, err
}

func (p *planner) solve(ctx context.Context) error {
	if err := p.check(); err != nil {
		return err
	}
	if p.Search == SearchAStar && p.Backend == nil && p.Ordering == OrderingAuto {
		p.Ordering = OrderingNone
	}
	stats := &p.result.Stats
	if err := p.stage(ctx, "reading", &stats.ParseTime, p.read); err != nil {
		return err
	}
	if answered, err := p.solveUngrounded(ctx); answered || err != nil {
		return err
	}
	if p.task == nil {
		if err := p.stage(ctx, "grounding", &stats.GroundTime, p.ground); err != nil {
			return err
		}
	}
	if err := p.stage(ctx, "ordering goals", &stats.AgendaTime, p.orderGoals); err != nil {
		return err
	}
	return p.stage(ctx, "searching", &stats.SearchTime, p.search)
}

func (p *planner) stage(ctx context.Context, name string, took *time.Duration, run func(context.Context) error) error {
	if err := context.Cause(ctx); err != nil {
		return err
	}
	p.reporter.enter(name, p.result.Stats)
	defer func(start time.Time) { *took += time.Since(start) }(time.Now())
	return run(ctx)
}

func (p *planner) read(ctx context.Context) error {
	if p.parsed != nil {
		return p.inspect(ctx)
	}
	parsed, warnings, err := pddl.Parse(ctx, p.domain, p.problem)
	if err == nil && p.Strict {
		err = pddl.Strict(warnings)
	} else {
		p.reporter.warn(warnings)
	}
	if p.parsed = parsed; err != nil {
		return err
	}
	return p.inspect(ctx)
}

func (p *planner) ground(ctx context.Context) error {
	task, err := ground.Ground(ctx, p.parsed)
	if err == nil {
		p.adopt(ctx, task)
	}
	return err
}

func (p *planner) adopt(ctx context.Context, task *ground.Task) {
	stats := &p.result.Stats
	p.task, stats.Grounding, stats.Facts, stats.Actions = task, GroundingWhole, task.NumFacts(), task.NumActions()
	p.warnOfCosts(ctx)
}

func (p *planner) search(ctx context.Context) error {
	pr, options := &proof{planner: p}, p.portfolioOptions()
	if p.needsProof() || p.Anytime && options.Only == nil {
		// For the tasks that it solves sooner. How far it gets depends on the threads, so another prover takes over.
		options.Beside = &portfolio.Named{Name: proverName, Backend: pr}
	}
	found, err := p.runPortfolio(ctx, options)
	switch {
	case err != nil:
		return err
	case p.result.Stats.Strategy == proverName:
		return pr.conclude(ctx, found)
	case found.Outcome == search.Unsolvable:
		return &noPlanError{goals: p.task.Goal()}
	case p.needsProof():
		return pr.goOnFrom(ctx, found.Plan)
	case found.Outcome == search.GaveUp:
		p.result.Status, p.result.Reason = GaveUp, incompleteSearch
		return nil
	}
	plan := improve.RemoveRedundant(limit.From(ctx), p.task, found.Plan)
	p.result.Stats.RemovedSteps = len(found.Plan) - len(plan)
	return p.offerFirst(ctx, plan)
}

const incompleteSearch = "the search is incomplete, and found no plan; there may still be one"

func (p *planner) offer(ctx context.Context, plan []ground.Action) error {
	return p.offerSteps(ctx, p.stepNames(plan))
}

func (p *planner) stepNames(plan []ground.Action) []string {
	steps := make([]string, len(plan))
	for i, action := range plan {
		steps[i] = p.task.ActionName(action)
	}
	return steps
}

// offerSteps validates a plan, and makes it the result if it is the first or the cheapest.
func (p *planner) offerSteps(ctx context.Context, steps []string) error {
	plan, err := p.validated(ctx, steps)
	if err == nil && (p.result.Status != Solved || plan.Cost < p.result.Plan.Cost) {
		p.accept(plan)
	}
	return err
}

func (p *planner) validated(ctx context.Context, steps []string) (_ Plan, err error) {
	// A plan that was found in time is not lost for want of the moment that checking it takes.
	ctx = context.WithoutCancel(ctx)
	var (
		report       validate.Report
		dependencies *validate.Dependencies
	)
	if p.Dependencies {
		report, dependencies, err = validate.Trace(ctx, p.parsed, steps)
	} else {
		report, err = validate.Steps(ctx, p.parsed, steps)
	}
	if err != nil {
		return Plan{}, fmt.Errorf("the search returned a plan that is not valid: %w", err)
	}
	return Plan{Steps: steps, Cost: report.Cost, UnitCost: report.UnitCost, Dependencies: dependencies}, nil
}

func (p *planner) accept(plan Plan) {
	p.result.Status, p.result.Plan = Solved, plan
	p.reporter.lowerBestCost(plan.Cost)
	p.reporter.found(plan)
}
