// Package portfolio runs the default strategies on a task.
//
// Deprecated: Use cairn.SolveTask, which also chooses between grounding and the schemas, and validates the plan.
package portfolio

import (
	"context"
	"time"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/internal/engine"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// Options is what the caller has decided.
type Options struct {
	Only                  *Named               // if set, the one strategy
	Beside                *Named               // if set, joins the strategies, and takes the whole goal at once
	Parsed                *pddl.Task           // if set, lets strategies work on the schemas of the task
	NoAgenda, NoGrounding bool                 // rule those ways out there
	Adjust                func(*agenda.Driver) // applies the caller's settings to each driver
	Enter                 func(stage string)   // is told the stage that a race on the schemas has got to
	Threads               int
	Seed                  uint64

	SchemaWork int64                  // has no effect
	NewGauge   func() *progress.Gauge // has no effect
}

func (o Options) settings() engine.Settings {
	return engine.Settings{
		Only: (*engine.Backend)(o.Only), Beside: (*engine.Backend)(o.Beside), Adjust: o.Adjust, Threads: o.Threads, Seed: o.Seed,
		OnSchemas: o.Parsed != nil, NoAgenda: o.NoAgenda, NoGrounding: o.NoGrounding || o.Only != nil,
		Observer: engine.Observer{OnSubstage: o.Enter},
	}
}

// Named is a back end that runs alone under the agenda.
type Named struct {
	Name    string
	Backend search.Backend
	Forward bool // it visits states, so that a hook can prune them
}

// Result is the answer of one strategy and its work, with the statistics of all.
type Result struct {
	search.Result
	Strategy string
	Work     int64
}

// ConflictError is the proof that some of a task's goals never hold together.
type ConflictError struct{ Goals []ground.Fact }

func (*ConflictError) Error() string { return "the goals cannot all hold" }

// Solve returns the answer of the strategy that needs the least work for one.
func Solve(ctx context.Context, task *ground.Task, goals *agenda.Agenda, options Options) (Result, error) {
	e := engine.NewGround(options.Parsed, task, goals, options.settings())
	answer, err := e.Race(ctx)
	result := Result{search.Result{Outcome: outcomeOf(answer), Stats: e.Stats.Stats}, e.Stats.Strategy, e.Stats.Work}
	if answer.Plan != nil {
		result.Plan = answer.Plan.Actions
	} else if answer.Proof != nil && len(answer.Proof.Goals) < len(task.Goal()) {
		err = &ConflictError{answer.Proof.Goals}
	}
	return result, err
}

func outcomeOf(answer engine.Answer) search.Outcome {
	switch {
	case answer.Plan != nil:
		return search.Solved
	case answer.Proof != nil:
		return search.Unsolvable
	}
	return search.GaveUp
}

// IsSmall reports whether a task is surely so small that grounding it is the best way.
func IsSmall(task *pddl.Task) bool { return engine.IsSmall(task) }

// Ungrounded is the result of a race on the schemas. Either the first two fields are set, or the rest says how it ended.
type Ungrounded struct {
	Grounded   *ground.Task // grounding finished first
	GroundWork int64        // and took this much

	Outcome        search.Outcome
	Plan           []string
	RemovedSteps   int
	Strategy       string
	Stats          search.Stats
	Agenda         [][]string
	AgendaTime     time.Duration
	Facts, Actions int // of the largest subtask
}

// SolveUngrounded lets the ways that need no ground task take turns with grounding it. The error is
// lifted.ErrNeedsGrounding if they cannot handle the task.
func SolveUngrounded(ctx context.Context, options Options) (Ungrounded, error) {
	e := engine.New(options.Parsed, options.settings())
	answer, err := e.Race(ctx)
	s := e.Stats
	result := Ungrounded{Outcome: outcomeOf(answer), Strategy: s.Strategy, Stats: s.Stats, Agenda: s.Agenda, AgendaTime: s.AgendaTime, Facts: s.Facts, Actions: s.Actions}
	if result.Grounded, result.GroundWork = e.Grounded(); answer.Plan != nil {
		result.RemovedSteps, _ = e.Polish(limit.From(ctx), answer.Plan)
		result.Plan = answer.Plan.Names()
	}
	return result, err
}
