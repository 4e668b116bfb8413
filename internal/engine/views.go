package engine

import (
	"context"
	"errors"
	"sync"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// views holds the forms of a task. Each is built once, when it is first needed.
type views struct {
	parsed *pddl.Task

	// The turns depend on these two, so they are built before the race that needs them.
	ground     *ground.Task
	agenda     *agenda.Agenda
	groundWork int64 // that grounding took in a race with the strategies on the schemas
	numSchemas int   // 0 unless they were compiled before the first race

	schemas shared[*lifted.Task]
	pruned  shared[prunedTask]
}

// A shared view is built by the first strategy to ask for it. Which one that is depends on the threads, so the work
// must not count on that strategy's meter. To lose a turn meanwhile would also block the others.
type shared[T any] struct {
	once  sync.Once
	value T
	err   error
}

func (s *shared[T]) get(ctx context.Context, build func(*limit.Meter) (T, error)) (T, error) {
	s.once.Do(func() { s.value, s.err = build(limit.NewMeter(func(int64) error { return context.Cause(ctx) })) })
	return s.value, s.err
}

// Schemas returns the compiled schemas. The error is lifted.ErrNeedsGrounding, or the context's.
func (v *views) Schemas(ctx context.Context) (*lifted.Task, error) {
	return v.schemas.get(ctx, func(meter *limit.Meter) (*lifted.Task, error) { return lifted.New(meter, v.parsed) })
}

// Ground returns the ground task, or the proof that grounding has come upon. After an error it may be tried again.
func (v *views) Ground(ctx context.Context) (task *ground.Task, proof *Proof, err error) {
	if v.ground == nil {
		v.ground, proof, err = instantiate(ctx, v.parsed)
	}
	return v.ground, proof, err
}

// Grounded returns the ground task if there is one already, and the work that it took in a race.
func (v *views) Grounded() (_ *ground.Task, work int64) { return v.ground, v.groundWork }

func instantiate(ctx context.Context, parsed *pddl.Task) (*ground.Task, *Proof, error) {
	task, err := ground.Ground(ctx, parsed)
	if unsolvable, ok := errors.AsType[*ground.UnsolvableError](err); ok {
		return nil, &Proof{Explanation: unsolvable.Explanation()}, nil
	}
	return task, nil, err
}

// groundWhole is the stage that settles on the ground task.
func (e *Engine) groundWhole(ctx context.Context) (*Proof, error) {
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	if e.ground == nil {
		defer e.enter("grounding", &e.Stats.GroundTime)()
	}
	task, proof, err := e.Ground(ctx)
	if task != nil {
		e.Stats = Stats{Grounded: true, Facts: task.NumFacts(), Actions: task.NumActions(), GroundTime: e.Stats.GroundTime}
		tell(e.settings.OnGrounded, task)
	}
	return proof, err
}
