// Package engine takes a parsed task to an answer. It builds the views of the task that its strategies work on, and
// lets the strategies race.
//
// The table of strategies is in strategies.go, their turns are in timetable.go, and the tuned numbers in tuning.go.
package engine

import (
	"context"
	"time"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// Settings is what the caller has decided. The zero value runs the default strategies on the ground task.
type Settings struct {
	Only   *Backend // if set, runs under the agenda in place of the default strategies
	Beside *Backend // if set, joins the strategies, and takes the whole goal at once
	Prove  *Request // if set, the optimal search joins the strategies

	OnSchemas     bool // strategies may work on the schemas
	NoGrounding   bool // if one of those accepts the task, it is not grounded
	NoAgenda      bool // the whole goal is one entry
	GraphOrdering bool // the agenda is built from ≤e, and not from ≤h

	Adjust func(*agenda.Driver) // if set, overrides the choices for each driver on the ground task

	Threads int
	Seed    uint64

	Observer
}

// A Backend is a search that the caller has chosen.
type Backend struct {
	Name    string
	Backend search.Backend
	Forward bool // it visits states, so that a hook can prune them
}

// An Observer is told how far a run has got. Each function may be nil.
type Observer struct {
	OnStage    func(stage string) // between races, when Stats is up to date
	OnSubstage func(stage string) // from a strategy, within a race
	OnGauge    func(*progress.Gauge)
	OnGrounded func(*ground.Task)
	OnAgenda   func(entries [][]string)
	OnBound    func(lowerBound float64)
}

func tell[T any](observe func(T), news T) {
	if observe != nil {
		observe(news)
	}
}

// Stats describes a run so far.
type Stats struct {
	search.Stats // of all strategies

	Strategy string // that gave the answer
	Work     int64  // that it took. Unlike the work of the others, this does not depend on the threads

	Grounded, Lazy bool       // the way that was taken; neither until that is known
	Facts, Actions int        // of the ground task, or of the largest subtask
	Agenda         [][]string // each entry a list of atoms

	GroundTime, AgendaTime, SearchTime time.Duration
}

// An Engine solves one task. Only one goroutine may call its methods.
type Engine struct {
	Stats Stats

	settings Settings
	features feature.Set
	views
}

// New returns an engine that has done no work yet.
func New(task *pddl.Task, settings Settings) *Engine {
	return &Engine{settings: settings, features: task.Features(), views: views{parsed: task}}
}

// NewGround is New for a caller who has the ground task and its agenda. The parsed task is needed only under OnSchemas.
func NewGround(parsed *pddl.Task, task *ground.Task, goals *agenda.Agenda, settings Settings) *Engine {
	e := &Engine{settings: settings, features: task.Features(), views: views{parsed: parsed, ground: task, agenda: goals}}
	if parsed != nil {
		e.features = parsed.Features()
	}
	return e
}

// Solve returns the answer of the strategy that needs the least work for one. A task that may be large is first
// left to the strategies on the schemas, for as long as grounding it takes.
func (e *Engine) Solve(ctx context.Context) (Answer, error) {
	if e.startsOnSchemas(ctx) {
		answer, err := e.Race(ctx)
		if !answer.IsEmpty() || err != nil || e.settings.Only != nil {
			return answer, err
		}
	}
	for _, prepare := range []func(context.Context) (*Proof, error){e.groundWhole, e.orderGoals} {
		if proof, err := prepare(ctx); proof != nil || err != nil {
			return Answer{Proof: proof}, err
		}
	}
	return e.Race(ctx)
}

// enter begins a stage. The function that it returns adds the time since then to a total.
func (e *Engine) enter(stage string, total *time.Duration) (leave func()) {
	tell(e.settings.OnStage, stage)
	start := time.Now()
	return func() { *total += time.Since(start) }
}
