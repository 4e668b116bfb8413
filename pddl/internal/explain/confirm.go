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

// Confirm looks for a change to the initial state or to an action that the planner confirms, and makes the finding name it.
func (f *Finding) Confirm(meter *limit.Meter, task *model.Task, plan Planner) {
	if f.blameOneRival(task, plan); f.settled {
		return
	}
	if f.relaxation == nil {
		a := Analyze(meter, task)
		if a == nil {
			return
		}
		root := a.Unreachable()
		if root == nil {
			f.blameDeletes(a, plan)
			return
		}
		*f = *root
	}
	r := f.relaxation
	r.setMeter(meter)
	if e := r.firstThatSolves(f.edits, plan); e != nil {
		r.within(f.budget, func() { f.reportEdit(e, true) })
	} else if facts, solved := f.confirmRepair(plan); solved || facts != nil && len(f.edits) == 0 {
		r.within(f.budget, func() { f.report(facts, solved) })
	}
}

// mostObjects is the size up to which a proof on the schemas is worth a second look, which takes grounding.
const mostObjects = 500

// blameOneRival starts afresh if one of two goals that exclude each other cannot hold even alone.
func (f *Finding) blameOneRival(task *model.Task, plan Planner) {
	for i := 0; i < len(f.rivals) && len(task.Objects) <= mostObjects; i++ {
		alone := trialOf(task)
		alone.Goal, alone.GoalMemo = f.rivals[i].Condition(), new(model.Memo)
		if solved, known := plan(alone); known && !solved {
			*f = Finding{Summary: "the goal " + f.Goals[i] + " holds in no reachable state", Blame: Blame{Goals: f.Goals[i : i+1]}}
		}
	}
}

// firstThatSolves returns nil if no edit gives a plan, or once the planner cannot tell.
func (r *relaxation) firstThatSolves(edits []*edit, plan Planner) *edit {
	for _, e := range edits {
		if solved, known := plan(r.edited(e)); solved {
			return e
		} else if !known {
			break
		}
	}
	return nil
}

// confirmRepair returns the likeliest repair that gives a plan, or else the likeliest that may.
func (f *Finding) confirmRepair(plan Planner) (facts []fact, solved bool) {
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
	facts = slices.Clone(f.repairs[0].facts)
	next := Analyze(r.meter, amended(r.task, facts))
	if next == nil {
		return nil, false
	}
	next.relaxation.within(next.budget, next.relaxation.findPrior)
	more, solved := next.shortcut(plan, implausible)
	for _, other := range more {
		own := r.own(other)
		if own.holdsInitially() { // it takes back a part of the repair
			return nil, false
		}
		facts = append(facts, own)
	}
	if !solved {
		return nil, false
	}
	return facts, true
}

// blameDeletes adds to a finding that is not about a goal out of reach: what runs out, and a change that would help.
func (f *Finding) blameDeletes(a *Analysis, plan Planner) {
	r := a.relaxation
	var edits []*edit
	if !r.within(a.budget, r.findPrior) || !r.within(a.budget, func() { edits = r.suspectEdits() }) {
		edits = nil
	}
	ceiling := implausible
	if !f.namesResource {
		if scarce := r.scarceFacts(plan); scarce != nil {
			f.UsedUp, f.Details = r.names(scarce), append(f.Details, r.usedUp(scarce))
			ceiling = recount + 1 // a fact for which little speaks would only be a way round the shortage
		}
	}
	e := r.firstThatSolves(edits, plan)
	if e != nil {
		ceiling = e.penalty
	}
	switch facts, solved := a.shortcut(plan, ceiling); {
	case e != nil && !solved:
		f.blameAction(e.action.Action, e.evidence)
		f.Details = append(f.Details, e.evidence, r.editChange(e)+outcomeOf(true))
	case facts != nil:
		outcome := outcomeOf(true)
		if !solved {
			outcome = " may help, though a short search could not tell"
		}
		r.blame(&f.Blame, facts)
		f.Details = append(append(f.Details, r.hints(facts)...), r.change(facts)+outcome)
	}
}

// shortcut returns facts that give a plan to a task in which only deletes stand in the way, each with a penalty below
// the ceiling. Failing that, it may return a very likely fact about which the planner could not decide.
func (a *Analysis) shortcut(plan Planner, ceiling penalty) (facts []fact, solved bool) {
	r := a.relaxation
	var candidates []candidate
	r.within(a.budget, func() { candidates = r.shortcuts() })
	candidates = slices.DeleteFunc(candidates, func(c candidate) bool { return c.penalty >= ceiling || slices.ContainsFunc(c.facts, r.breaksPattern) })
	var likely []fact
	for i, c := range candidates {
		if facts := r.withRetractions(c.facts); i < mostShortcuts {
			if solved, known := plan(amended(r.task, facts)); solved {
				return facts, true
			} else if !known && c.penalty <= unexplained-mirrored {
				return facts, false
			}
		}
		if _, isCount := r.currentCount(c.facts[0]); !isCount && (c.penalty < unexplained || c.facts[0].table.twinOf(c.facts[0].arguments()) != nil) {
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
