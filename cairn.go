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
	"time"

	"github.com/cairn-planner/cairn/internal/engine"
	"github.com/cairn-planner/cairn/internal/guard"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/conflict"
)

// Solve looks for a plan. The result is never nil, and holds the statistics even beside an error.
//
// An unsolvable task, or a search that gave up, is a Status and no error. The error wraps
// [pddl.ErrInvalid] or [pddl.ErrUnsupported] for faults in the input, and is the cause of the
// context's end if that came before an answer.
func Solve(ctx context.Context, domain, problem pddl.Source, options Options) (*Result, error) {
	return start(ctx, input{domain: domain, problem: problem}, options)
}

// SolveTask is like Solve for a task that has been parsed, and perhaps changed since by [pddl.Task.WithFacts],
// [pddl.Task.WithGoal] or [validate.Replay.Task]. Such a task has no text, so there are no warnings.
func SolveTask(ctx context.Context, task *pddl.Task, options Options) (*Result, error) {
	if task == nil || *task == (pddl.Task{}) {
		return new(Result), errors.New("SolveTask needs a task from pddl.Parse")
	}
	options.OnWarning = nil
	return start(ctx, input{task: task}, options)
}

// run is one call of Solve.
type run struct {
	input
	options  Options
	reporter *reporter
	engine   *engine.Engine

	result   Result
	accepted *engine.Plan // the plan of the result
}

func start(ctx context.Context, in input, options Options) (*Result, error) {
	if err := options.check(); err != nil {
		return new(Result), err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	r := &run{input: in, options: options, reporter: newReporter(ctx, options, cancel)}
	err := guard.Call(func() error { return r.solve(ctx) })
	r.noteStats()
	r.noteCosts()
	fault := r.reporter.close()
	if r.result.Status == Stopped || r.result.Status == GaveUp {
		r.result.Partial = r.reporter.lastPartial()
	}
	return &r.result, cmp.Or(fault, err)
}

// solve is the road from text to plan.
func (r *run) solve(ctx context.Context) error {
	if err := r.read(ctx); err != nil {
		return err
	}
	answer, err := r.search(ctx)
	switch {
	case err != nil:
		return err
	case answer.IsEmpty():
		r.result.Status, r.result.Reason = GaveUp, "the search is incomplete, and found no plan; there may still be one"
		return nil
	case answer.Proof != nil:
		r.explain(ctx, answer.Proof)
		return nil
	}
	defer func(start time.Time) { r.engine.Stats.SearchTime += time.Since(start) }(time.Now())
	if answer.Bound != nil || r.options.needsProof() {
		err = r.prove(ctx, answer)
	} else {
		err = r.polish(ctx, answer.Plan)
	}
	if err == nil && r.options.Anytime && r.result.Status == Solved && !r.result.Optimal {
		return r.improve(ctx)
	}
	return err
}

// search looks for a first answer, unless the goals plainly conflict.
func (r *run) search(ctx context.Context) (engine.Answer, error) {
	if why := r.task.ConflictingGoals(limit.From(ctx)); why != nil {
		return engine.Answer{Proof: &engine.Proof{Explanation: why}}, nil
	}
	settings := r.options.settings()
	settings.Observer = r.observer(ctx)
	r.engine = engine.New(r.task, settings)
	answer, err := r.engine.Solve(ctx)
	if answer.Proof != nil && r.options.Backend != nil && r.engine.Stats.Strategy != "" {
		// A program's own back end may be wrong, and then every word of an explanation would be.
		if conflict.Decide(limit.From(ctx).Limited(secondOpinion), answer.Proof.Task) == search.Solved {
			return engine.Answer{}, errors.New("the back end said that there is no plan, but there is one")
		}
	}
	return answer, err
}

// secondOpinion is the work of checking the claim that there is no plan: about half a second.
const secondOpinion = 100 << 20

// groundingToExplain is the work of grounding a task after all, once it has been proved unsolvable without.
const groundingToExplain = 100 << 20

// explain makes a proof the result. The end of the context only cuts the explanation short.
func (r *run) explain(ctx context.Context, proof *engine.Proof) {
	if proof.Task == nil && proof.Explanation == nil { // the ground task says more than the schemas
		if task, grounding, _ := r.engine.Ground(limit.WithBudget(ctx, groundingToExplain)); task != nil {
			proof = &engine.Proof{Task: task, Goals: task.Goal()}
		} else if proof = grounding; proof == nil {
			plain := &pddl.Explanation{Reason: "the search has ruled out every way to the goal"}
			proof = &engine.Proof{Explanation: cmp.Or(r.task.UnreachableGoals(limit.From(ctx)), plain)}
		}
	}
	e := explain(limit.From(ctx), r.task, proof)
	r.result.Status, r.result.Reason, r.result.Blame = Unsolvable, e.Reason, e.Blame
	r.warn(func() []pddl.Diagnostic { return e.Slips(ctx, r.domain, r.problem) })
}
