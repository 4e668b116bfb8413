// Package explain says, in the terms of the user's files, why a task has no plan. It works on the
// schemas and grounds nothing.
//
// [Unreachable] looks for the root of a goal that is out of reach even if deletes do no harm: the facts
// that the initial state lacks. It lists what each action nearly has (offer.go), ranks that by how likely
// it is to have been forgotten (doubt.go), and tries it out (repair.go). [Conflict] proves from the goal
// atoms alone that they cannot hold together.
package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

const (
	// stageBudget is the work of each stage of an explanation, a few tenths of a second.
	stageBudget = 48 << 20
	// groundingShare is how many times the work of grounding a stage may take beyond that.
	groundingShare = 2
)

// Blame lists what an explanation names.
type Blame struct {
	Goals, MissingFacts, MissingValues, UnwantedFacts []string
}

// A Finding is why a task has no plan.
type Finding struct {
	Summary string   // one line
	Details []string // more lines
	Blame

	settled bool // no fact in the initial state would change it
	world   *world
	budget  int64
	repairs []repair
	// Revived says, by action, that it can never apply, but could with the missing facts.
	Revived []bool
	// Lack is a clause that names the missing facts, or "".
	Lack string
}

// An Analysis is what can come about in a task if deletes do no harm.
type Analysis struct {
	world  *world
	budget int64
}

// Analyze returns nil for a task that is too large. The work already on the meter counts as that of
// grounding the task.
func Analyze(meter *limit.Meter, task *model.Task) *Analysis {
	budget := stageBudget + groundingShare*meter.Spent()
	w := newWorld(meter.Limited(2*budget), task)
	if w == nil {
		return nil
	}
	w.meter = meter
	return &Analysis{w, budget}
}

// Unreachable returns nil unless some goal is out of reach.
func (a *Analysis) Unreachable() *Finding {
	if a == nil || len(a.world.missing) == 0 {
		return nil
	}
	w := a.world
	f := &Finding{world: w, budget: a.budget}
	repairs := w.findRepairs(a.budget)
	w.within(a.budget, func() {
		f.repairs = slices.DeleteFunc(repairs, func(r repair) bool { return !w.survivesItself(r) })
	})
	var best []fact
	if len(f.repairs) > 0 {
		best = f.repairs[0].facts
	}
	w.within(a.budget, func() { f.tell(best, false) })
	return f
}

// within runs a stage with a budget of its own.
func (w *world) within(budget int64, stage func()) {
	outer := w.meter
	w.meter = outer.Limited(budget)
	stage()
	w.meter = outer
}
