package cairn

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/cairn-planner/cairn/internal/guard"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/validate"
)

// Partial says how far a run without a plan has got along the goal agenda. It is no solution, and it may lead to a state
// from which there is none.
type Partial struct {
	Reached, Goals int // of the agenda's goals; those that always hold are not among them

	Resisting      []string // the goals that the search turned to next and did not reach; at most 20
	Entry, Entries int      // the agenda entry of the first of those, from 1; Entry is 0 if there is none

	// Steps lead to the goals that were reached. The validator has found that each can be taken.
	// They are nil without Options.PartialSteps.
	Steps []string
}

// validationShare keeps the validation of partial plans to 1/this of the time of a run.
const validationShare = 10

// partials turns milestones into what the caller sees. It is safe for concurrent use.
type partials struct {
	withSteps bool

	mutex     sync.Mutex
	milestone *progress.Milestone
	partial   *Partial // of that milestone
	nextAt    time.Time
}

// recent is latest for a run that goes on. It may return an older one, to spare the work.
func (p *partials) recent(ctx context.Context, at position) *Partial {
	p.mutex.Lock()
	partial, isDue := p.partial, !time.Now().Before(p.nextAt)
	p.mutex.Unlock()
	if !isDue {
		return partial
	}
	return p.latest(ctx, at)
}

// A position is the furthest milestone of a run, which may be nil, with what it refers to.
type position struct {
	milestone *progress.Milestone
	task      *pddl.Task
	agenda    [][]string
}

// latest describes a position. If the steps to it cannot be validated, it returns the description before.
func (p *partials) latest(ctx context.Context, at position) *Partial {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	m, start := at.milestone, time.Now()
	if m == nil || m == p.milestone {
		return p.partial
	}
	partial := &Partial{Reached: m.Reached, Goals: m.Goals, Resisting: m.Resisting, Entries: len(at.agenda)}
	if len(m.Resisting) > 0 {
		partial.Entry = 1 + slices.IndexFunc(at.agenda, func(entry []string) bool { return slices.Contains(entry, m.Resisting[0]) })
	}
	err := guard.Call(func() error { // the timer's goroutine has no other guard
		if !p.withSteps {
			return nil
		}
		partial.Steps = m.Steps()
		return checkSteps(ctx, at.task, partial.Steps)
	})
	if p.nextAt = start.Add(validationShare * time.Since(start)); err == nil {
		p.milestone, p.partial = m, partial
	}
	return p.partial
}

// checkSteps validates steps that need not reach the goal.
func checkSteps(ctx context.Context, task *pddl.Task, steps []string) error {
	// The meter of the context may be in use on another goroutine.
	meter := limit.NewMeter(func(int64) error { return context.Cause(ctx) })
	_, err := validate.Steps(limit.WithMeter(ctx, meter), task, steps)
	if fault, ok := errors.AsType[*validate.Error](err); ok && fault.Step == 0 {
		return nil
	}
	return err
}
