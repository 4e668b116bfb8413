package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/subset"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// mostTrials bounds the changes to plan for, in each search for one that gives a plan.
const mostTrials = 12

// mostShortcuts is that bound where only deletes stand in the way. Little then speaks for one fact over another,
// and on all but small tasks the planner's budget ends first.
const mostShortcuts = 100

// A Planner reports whether it found a plan for a task, and whether it knows.
type Planner func(*model.Task) (solved, known bool)

// Confirm looks for a change to the initial state that the planner confirms, and makes the finding name it.
func (f *Finding) Confirm(meter *limit.Meter, task *model.Task, plan Planner) {
	if f.settled {
		return
	}
	if f.relaxation == nil {
		a := Analyze(meter, task)
		if a == nil {
			return
		}
		root := a.Unreachable()
		if root == nil {
			f.suggest(a, plan)
			return
		}
		*f = *root
	}
	f.relaxation.setMeter(meter)
	if facts, solved := f.confirm(plan); facts != nil {
		f.relaxation.within(f.budget, func() { f.report(facts, solved) })
	}
}

// confirm returns the likeliest repair that gives a plan, or else the likeliest that may.
func (f *Finding) confirm(plan Planner) (facts []fact, solved bool) {
	r := f.relaxation
	var undecided *repair
	for i, fix := range f.repairs[:min(len(f.repairs), mostTrials)] {
		if undecided != nil && fix.penalty > undecided.penalty {
			break // that it is easier to solve does not make it likelier
		}
		if solved, known := plan(amended(r.task, fix.facts)); solved {
			return fix.facts, true
		} else if !known && undecided == nil {
			undecided = &f.repairs[i]
		}
	}
	if undecided != nil {
		return undecided.facts, false
	}
	if len(f.repairs) == 0 {
		return nil, false
	}
	best := f.repairs[0].facts
	if more, solved := Analyze(r.meter, amended(r.task, best)).shortcut(plan); solved {
		return slices.Concat(best, more), true
	}
	return nil, false
}

// suggest adds a change to a finding that is not about a goal out of reach.
func (f *Finding) suggest(a *Analysis, plan Planner) {
	facts, solved := a.shortcut(plan)
	if facts == nil {
		return
	}
	outcome := " gives the task a plan"
	if !solved {
		outcome = " may help, though a short search could not tell"
	}
	a.relaxation.blame(&f.Blame, facts)
	f.Details = append(append(f.Details, a.relaxation.hints(facts)...), a.relaxation.change(facts)+outcome)
}

// shortcut returns facts that give a plan to a task in which only deletes stand in the way. Failing that, it
// may return a very likely fact about which the planner could not decide.
func (a *Analysis) shortcut(plan Planner) (facts []fact, solved bool) {
	if a == nil {
		return nil, false
	}
	r := a.relaxation
	var candidates []candidate
	r.within(a.budget, r.findPrior)
	r.within(a.budget, func() { candidates = r.shortcuts() })
	var likely []fact
	for i, c := range candidates {
		if c.penalty >= clashing-unexplained {
			break
		}
		if i < mostShortcuts {
			if solved, known := plan(amended(r.task, c.facts)); solved {
				return c.facts, true
			} else if !known && c.penalty <= unexplained-mirrored {
				return c.facts, false
			}
		}
		if c.penalty < unexplained || c.facts[0].table.twinOf(c.facts[0].arguments()) != nil {
			likely = append(likely, c.facts...)
		}
	}
	// A repeated mistake, such as to give each road one direction only, may have left out several.
	sure := true
	solves := func(facts []fact) bool {
		solved, known := plan(amended(r.task, facts))
		sure = sure && known
		return solved
	}
	if len(likely) > 1 && solves(likely) {
		if needed := subset.Minimal(likely, solves); sure {
			return needed, true
		}
	}
	return nil, false
}
