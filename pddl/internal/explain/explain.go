// Package explain says, in the terms of the user's files, why a task has no plan. It works on the
// schemas and grounds nothing.
//
// [Analysis.Unreachable] looks for the root of a goal that is out of reach even if deletes do no harm. That may be facts
// that the initial state lacks: it lists what each action nearly has (candidate.go), ranks that by how likely it is to
// have been forgotten (penalty.go), and tries it out (repair.go). It may be a mistake in an action (edit.go), or conditions
// that no facts could meet (obstacle.go). [Finding.Confirm] plans with such changes, and where only deletes stand in the
// way, also finds what runs out (resource.go). [Conflict] proves from the goal atoms alone that they cannot hold together.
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
	Goals, MissingFacts, MissingValues, UnwantedFacts, Actions, UsedUp []string
}

// A Finding is why a task has no plan.
type Finding struct {
	Summary string   // one line
	Details []string // more lines
	Blame

	// Cause is a clause that names the missing facts or the mistake, or "".
	Cause string
	// Revived says, by action, that it can never apply, but could without the cause.
	Revived []bool

	settled       bool            // no change to the initial state would help
	rivals        []model.Literal // two goals of one mutex group, if those are to blame
	namesResource bool
	relaxation    *relaxation
	budget        int64
	repairs       []repair
	coveredUp     fact    // what the repairs supplied, if they were given up for that
	edits         []*edit // that bring the goal within reach, and are likelier than any repair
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
	r.within(a.budget, r.findPrior)
	if !slices.ContainsFunc(r.missing, r.hasNoAchiever) {
		repairs := r.findRepairs(a.budget)
		r.within(a.budget, func() {
			f.repairs = slices.DeleteFunc(repairs, func(fix repair) bool { return !r.survivesItself(fix) })
		})
	}
	r.within(a.budget, f.dropCoverUps)
	r.within(a.budget, f.findEdits)
	r.within(a.budget, func() {
		switch {
		case len(f.edits) > 0:
			f.reportEdit(f.edits[0], false)
		case len(f.repairs) > 0:
			f.report(f.repairs[0].facts, false)
		default:
			f.reportObstacle()
		}
	})
	return f
}

// dropCoverUps gives up the repairs if the best only supplies what an action would make, were that not at fault.
func (f *Finding) dropCoverUps() {
	if len(f.repairs) == 0 {
		return
	}
	r := f.relaxation
	for _, assumed := range f.repairs[0].facts {
		if r.judge(assumed) <= unexplained {
			continue
		}
		if o := r.findObstacle(assumed.literal(), nil, "", map[*achiever]bool{}); o.culprit != nil && r.meter.Err() == nil {
			f.repairs, f.coveredUp = nil, assumed
			return
		}
	}
}

// findEdits keeps the edits that are likelier than the best repair, and that bring the goal within reach.
func (f *Finding) findEdits() {
	r := f.relaxation
	for _, e := range r.suspectEdits() {
		if len(f.repairs) > 0 && e.penalty >= f.repairs[0].penalty || r.meter.Err() != nil {
			break
		}
		if fresh := newRelaxation(r.meter, r.edited(e)); fresh != nil && len(fresh.missing) == 0 {
			f.edits = append(f.edits, e)
		}
	}
}
