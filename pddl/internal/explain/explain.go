// Package explain says, in the terms of the user's files, why a task has no plan. It works on the
// schemas and grounds nothing.
//
// [Analysis.Unreachable] looks for the root of a goal that is out of reach even if deletes do no harm: the facts
// that the initial state lacks. It lists what each action nearly has (candidate.go), ranks that by how likely
// it is to have been forgotten (penalty.go), and tries it out (repair.go). [Conflict] proves from the goal
// atoms alone that they cannot hold together.
package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

const (
	// stageBudget is the work of each stage of an explanation, a few tenths of a second.
	stageBudget = 48 << 20
	// groundingShare is how many times the work of grounding a stage may take beyond that.
	groundingShare = 2
)

// relaxationAccepts lists the features under which all that can be reached is reached in the relaxation.
const relaxationAccepts = feature.Classical

// Blame lists what an explanation names.
type Blame struct {
	Goals, MissingFacts, MissingValues, UnwantedFacts []string
}

// A Finding is why a task has no plan.
type Finding struct {
	Summary string   // one line
	Details []string // more lines
	Blame

	settled    bool // no fact in the initial state would change it
	relaxation *relaxation
	budget     int64
	repairs    []repair
	// Revived says, by action, that it can never apply, but could with the missing facts.
	Revived []bool
	// Lack is a clause that names the missing facts, or "".
	Lack string
}

// An Analysis is what can come about in a task if deletes do no harm.
type Analysis struct {
	relaxation *relaxation
	budget     int64
}

// Analyze returns nil for a task that is too large. The work already on the meter counts as that of
// grounding the task.
func Analyze(meter *limit.Meter, task *model.Task) *Analysis {
	if !normal.Of(task).Features.Within(relaxationAccepts) {
		return nil
	}
	budget := stageBudget + groundingShare*meter.Spent()
	r := newRelaxation(meter.Limited(2*budget), task)
	if r == nil {
		return nil
	}
	r.setMeter(meter)
	return &Analysis{r, budget}
}

// Unreachable returns nil unless some goal is out of reach.
func (a *Analysis) Unreachable() *Finding {
	if a == nil || len(a.relaxation.missing) == 0 {
		return nil
	}
	r := a.relaxation
	f := &Finding{relaxation: r, budget: a.budget}
	repairs := r.findRepairs(a.budget)
	r.within(a.budget, func() {
		f.repairs = slices.DeleteFunc(repairs, func(fix repair) bool { return !r.survivesItself(fix) })
	})
	var best []fact
	if len(f.repairs) > 0 {
		best = f.repairs[0].facts
	}
	r.within(a.budget, func() { f.report(best, false) })
	return f
}
