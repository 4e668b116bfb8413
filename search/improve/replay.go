package improve

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

const (
	// The trials of each of the three stages of removeByReplay get this work. The first two get more for each step.
	replayBudget, replayBudgetPerStep = 4 << 20, 2 << 10
	// nearSteps is how far a trial of the first stage may go. Most redundant steps are undone that soon.
	nearSteps = 16
	// maxUnguidedSteps is the longest plan of which the last stage can try a fair part.
	maxUnguidedSteps = 1000
	// replayWork is the work of passing a step, and that of setting one of its atoms.
	replayWork = 16
)

// removeByReplay is removeRedundantSteps for any plan. Its timelines miss what derived atoms rest on, and what the
// conditional effects would do in another state. So they only propose steps, and a replay decides. First the replays are
// short, so that a few long ones cannot use up the budget. Last, a short plan has all its steps tried.
func removeByReplay(meter *limit.Meter, state *lifted.State, plan []lifted.Step) []lifted.Step {
	r := &replayer{meter: meter, state: state, plan: plan, isDropped: make([]bool, len(plan)), differs: map[lifted.Atom]bool{}}
	t := r.record()
	for _, reach := range [...]int{nearSteps, len(plan)} {
		r.allow(replayBudget + replayBudgetPerStep*int64(len(plan)))
		confirm := func(dropped []int32) bool { return r.dropAll(dropped, reach) }
		r.sweep(func(step int32) bool {
			isDropped := t.drop(step, confirm)
			meter.Charge(dropWork * len(t.dropped))
			return isDropped
		})
	}
	r.allow(replayBudget)
	for again := len(plan) <= maxUnguidedSteps; again; {
		again = r.sweep(r.dropWithDependents)
	}
	if meter.Err() != nil {
		return plan
	}
	return without(plan, r.isDropped)
}

// A replayer tries a plan without some steps, until the state is again what it is with them.
type replayer struct {
	meter     *limit.Meter
	end       int64 // of the budget, on the meter
	state     *lifted.State
	plan      []lifted.Step
	changes   [][]lifted.Literal // by step: what it makes true in the plan as it stands
	isDropped []bool

	// Of a trial:
	differs map[lifted.Atom]bool // the atoms that have another value than in the plan as it stands
	made    []lifted.Literal     // its changes
	passed  []passedStep
}

// A trial is a replay that starts at the first step that it skips.
type trial struct {
	skipped  []int32
	reach    int  // the most steps that it may pass
	cascades bool // it also skips a step that does not apply, and does not fail there
}

type passedStep struct {
	isDropped bool
	end       int // of its changes in made
}

func (r *replayer) allow(work int64) { r.end = r.meter.Spent() + work }

func (r *replayer) mayGoOn() bool { return r.meter.Spend(replayWork) == nil && r.meter.Spent() < r.end }

// record takes all steps, notes their changes, and returns the timelines of that run.
func (r *replayer) record() *timelines {
	f := footprint{state: r.state}
	return newTimelines(r.state, len(r.plan), func(step int) (needs, results []lifted.Literal) {
		if step > 0 {
			r.changes = append(r.changes, r.state.Apply(r.plan[step-1], nil))
		}
		if step == len(r.plan) {
			return r.goalReasons(), nil
		}
		return f.of(r.plan[step])
	})
}

// goalReasons returns the goal, with what each derived atom rests on in its place.
func (r *replayer) goalReasons() (reasons []lifted.Literal) {
	s, isExplained := r.state, map[lifted.Atom]bool{}
	for open := slices.Clone(s.Goal()); len(open) > 0 && r.meter.Spend(replayWork) == nil; {
		l := open[len(open)-1]
		switch open = open[:len(open)-1]; {
		case !s.Task().IsDerived(s.Predicate(l.Atom())):
			reasons = append(reasons, l)
		case !isExplained[l.Atom()]:
			isExplained[l.Atom()], open = true, s.AppendReasons(open, l.Atom())
		}
	}
	return reasons
}

// sweep calls drop for each step in the state before it, and reports whether any call succeeded.
func (r *replayer) sweep(drop func(step int32) bool) (dropped bool) {
	r.state.Reset()
	r.meter.Charge(r.state.NumAtoms())
	for step := int32(0); int(step) < len(r.plan) && r.mayGoOn(); step++ {
		if !r.isDropped[step] && drop(step) {
			dropped = true
		}
		for _, l := range r.changes[step] {
			r.state.Set(l)
		}
		r.meter.Charge(replayWork * len(r.changes[step]))
	}
	return dropped
}

// dropAll drops some steps, which are in order, if a replay of at most so many steps shows that the rest is a plan.
func (r *replayer) dropAll(steps []int32, reach int) bool {
	return int(steps[len(steps)-1]-steps[0]) < reach && r.try(trial{skipped: steps, reach: reach})
}

// dropWithDependents drops a step and the later ones that then no longer apply, if the rest is a plan.
func (r *replayer) dropWithDependents(step int32) bool {
	return r.try(trial{skipped: []int32{step}, reach: len(r.plan), cascades: true})
}

// try makes a trial the plan if it works, and leaves the state as it was.
func (r *replayer) try(t trial) (works bool) {
	clear(r.differs)
	r.made, r.passed = r.made[:0], r.passed[:0]
	works = r.replay(t)
	if r.state.Undo(r.made); works {
		r.adopt(int(t.skipped[0]))
	}
	return works
}

// replay reports whether a trial gets back to the states of the plan as it stands, or else to the goal.
func (r *replayer) replay(t trial) bool {
	for step := t.skipped[0]; len(t.skipped) > 0 || len(r.differs) > 0; step++ {
		switch {
		case int(step) == len(r.plan):
			r.meter.Charge(len(r.state.Goal()))
			return !slices.ContainsFunc(r.state.Goal(), func(l lifted.Literal) bool { return !r.state.Holds(l) })
		case len(r.passed) == t.reach || !r.mayGoOn():
			return false
		case len(t.skipped) > 0 && step == t.skipped[0]:
			t.skipped = t.skipped[1:]
			r.pass(step, true)
		case r.isDropped[step]:
			r.pass(step, true)
		case r.state.Applies(r.plan[step]):
			r.pass(step, false)
		case t.cascades:
			r.pass(step, true)
		default:
			return false
		}
	}
	return true
}

// pass takes or skips one step of a trial.
func (r *replayer) pass(step int32, skip bool) {
	start := len(r.made)
	if !skip {
		r.made = r.state.Apply(r.plan[step], r.made)
	}
	r.passed = append(r.passed, passedStep{skip, len(r.made)})
	if r.meter.Charge(2 * replayWork * len(r.changes[step])); slices.Equal(r.changes[step], r.made[start:]) {
		return
	}
	for _, l := range slices.Concat(r.changes[step], r.made[start:]) {
		if r.differs[l.Atom()] {
			delete(r.differs, l.Atom())
		} else {
			r.differs[l.Atom()] = true
		}
	}
}

// adopt makes the steps that a trial has passed part of the plan.
func (r *replayer) adopt(first int) {
	made, start := slices.Clone(r.made), 0
	for i, step := range r.passed {
		r.isDropped[first+i], r.changes[first+i], start = step.isDropped, made[start:step.end], step.end
	}
}
