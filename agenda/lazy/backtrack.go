package lazy

import (
	"slices"

	"github.com/cairn-planner/cairn/agenda/lazy/internal/backchain"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

const (
	// The fewest and the most steps that are taken back for a goal that has failed.
	shortestRetreat, longestRetreat = 4, 128
	// smallDomain is the most objects that a variable may have, for all of them to be selected then.
	smallDomain = 8
	// retreatWidening is the work for looking among other objects too, which must leave some for going further back.
	retreatWidening = 1 << 20
)

// goBack takes ever more steps back, and searches from there for a goal together with those that the steps reached.
func (r *run) goBack(goal lifted.Literal) bool {
	if r.lookahead == nil || r.trail.len() == 0 || r.state.Holds(goal) || len(r.lost) > 0 || !r.retreatOdds.areGood() {
		return false
	}
	r.trail.unshare()
	r.meter.Charge(r.trail.len())
	end := r.meter.Spent() + 3*dearBatch
	for steps, start := shortestRetreat, -1; steps <= longestRetreat && start != 0 && r.meter.Spent() < end && r.err() == nil; steps *= 2 {
		start = max(r.trail.len()-steps, 0)
		changes := slices.Clone(r.trail.changesSince(start))
		undone := r.trail.cut(start)
		if r.replace(undone, r.kept.appendBroken([]lifted.Literal{goal}, changes)) {
			r.lookahead.noteRollBack(changes)
			r.commit(start)
			r.keep(goal)
			r.lookahead.takeLosses() // nothing can be done about it here
			return r.retreatOdds.note(true)
		}
		r.trail.retake(undone)
	}
	return r.retreatOdds.note(false)
}

// replace looks for steps that reach some targets, among the objects of other steps and of a relaxed plan for the first.
func (r *run) replace(undone []lifted.Step, targets []lifted.Literal) bool {
	r.selectNeeds(targets[:1])
	if r.chainer.Forget(); !r.state.Holds(targets[0]) {
		if r.chainer.Find(backchain.Query{Goal: targets[0], Budget: supportBudget, Patience: repairPatience, OneWay: &r.oneWay}) != backchain.Found {
			return false
		}
		r.selectPlan(targets[0])
	}
	for _, l := range targets {
		r.excerpt.Add(r.state.Arguments(l.Atom())...)
	}
	for _, step := range undone {
		r.excerpt.Add(step.Binding...)
		for _, slot := range step.Schema.Precondition.Variables {
			if members := step.Schema.Domain(slot).Members(); len(members) <= smallDomain {
				r.excerpt.Add(members...)
			}
		}
	}
	works, _ := r.refine(targets, r.meter.Spent()+dearBatch)
	return works || r.widen(targets, r.meter.Spent()+retreatWidening, false)
}

// dateLosses finds for each of some goals the number of steps after which it had no relaxed plan, by bisection. It
// leaves the trail anywhere.
func (r *run) dateLosses(goals []lifted.Literal) {
	plan := r.trail.steps
	r.trail.unshare()
	var bisect func(goals []lifted.Literal, possible, lost int)
	bisect = func(goals []lifted.Literal, possible, lost int) {
		if lost-possible <= 1 || len(goals) == 0 || r.err() != nil {
			for _, goal := range goals {
				r.lostAfter[goal] = lost
			}
			return
		}
		middle := (possible + lost) / 2
		r.trail.cut(min(middle, r.trail.len()))
		r.trail.retake(plan[r.trail.len():middle])
		r.chainer.Forget()
		var earlier, later []lifted.Literal
		for _, goal := range goals {
			if r.state.Holds(goal) || r.chainer.Find(backchain.Query{Goal: goal, Budget: supportBudget, Patience: repairPatience, OneWay: &r.oneWay}) <= backchain.Unknown {
				later = append(later, goal)
			} else {
				earlier = append(earlier, goal)
			}
		}
		bisect(later, middle, lost)
		bisect(earlier, possible, middle)
	}
	bisect(goals, 0, len(plan))
}
