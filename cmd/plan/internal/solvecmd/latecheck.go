package solvecmd

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/internal/guard"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl"
)

const (
	// A run that has no plan after firstCheck gives plan check some work. Until the check gets to its end, the work
	// grows by checkGrowth from one try to the next.
	firstCheck, firstCheckWork, checkGrowth = 250 * time.Millisecond, 2 << 20, 3
	// The tries take about 1/this of the time of a run.
	checkShare = 40
)

// A lateCheck finds the warnings of plan check, for a run that ends at a limit. It has to do so beforehand, since a
// limit leaves only a moment.
type lateCheck struct {
	domain, problem pddl.Source

	found  atomic.Pointer[[]pddl.Diagnostic] // by the try that found most
	isDone atomic.Bool
}

// keepTrying returns when the check is done, or the run has a plan or has ended.
func (c *lateCheck) keepTrying(ctx context.Context, progress func() cairn.Progress) {
	var expected time.Duration // of the next try
	for work, idleSince := int64(firstCheckWork), time.Now(); !c.isDone.Load(); {
		time.Sleep(firstCheck)
		now := progress()
		if ctx.Err() != nil || now.BestCost > 0 {
			return
		}
		// Each try begins by reading the task again.
		if start := time.Now(); now.Stage != "reading" && start.Sub(idleSince) >= checkShare*max(expected, now.Stats.ParseTime) {
			c.try(ctx, work)
			work, expected, idleSince = checkGrowth*work, checkGrowth*time.Since(start), time.Now()
		}
	}
}

func (c *lateCheck) try(ctx context.Context, work int64) {
	if c.isDone.Load() {
		return
	}
	// Advice that cannot be had, for whatever reason, must not end the run.
	_ = guard.Call(func() error {
		warnings, err := pddl.Check(limit.WithBudget(ctx, work), c.domain, &c.problem)
		if earlier := c.found.Load(); earlier == nil || len(warnings) > len(*earlier) {
			c.found.Store(&warnings)
		}
		if err == nil {
			c.isDone.Store(true)
		}
		return err
	})
}

// warningsBeyond returns the warnings so far, but for those that are known. The check may be nil.
func (c *lateCheck) warningsBeyond(known []pddl.Diagnostic) []pddl.Diagnostic {
	if c == nil || c.found.Load() == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(*c.found.Load()), func(d pddl.Diagnostic) bool {
		return d.Severity == pddl.Error || slices.Contains(known, d)
	})
}
