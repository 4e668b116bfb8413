package lazy

import (
	"math"
	"slices"

	"github.com/cairn-planner/cairn/pddl/lifted"
)

const (
	// maxFailures is how many goals may fail in a row before the pass is given up.
	maxFailures = 8
	// maxWakings is how often a goal that has been put off is tried again before the end of its entry.
	maxWakings = 16
)

// followEntry takes up some goals in turn, the first of which has a given rank. It returns those that have failed and
// may yet be possible. The outcome is reached if the pass can go on.
//
// A goal that is stuck may only be too early, like taking down a link before its replacement is up. It is put off
// until a step touches one of its objects, or another goal is stuck, or else to the end of the entry.
func (r *run) followEntry(goals []lifted.Literal, rank int32) (failures []lifted.Literal, _ outcome) {
	w := waitingRoom{watchlist: watchlist{state: r.state}}
	for i, goal := range goals {
		r.setTurn(rank + int32(i))
		start := r.trail.len()
		o := r.completeAndLearn(goals[i:])
		if o == stuck && r.wake(&w, w.restless) {
			o = r.complete(goals[i:], widenUnlessStuck)
		}
		if o == stuck {
			w.goals = append(w.goals, goal)
			w.add(goal, math.MaxInt)
			continue
		}
		if o == reached && len(w.goals) > 0 {
			var near []lifted.Literal
			w.eachNear(r.trail.changesSince(min(start, r.trail.len())), func(l lifted.Literal) { near = append(near, l) })
			r.wake(&w, near)
		}
		if o = r.judge(o, goal, goals[:i], &failures); o != reached {
			return nil, o
		}
	}
	for i, goal := range w.goals {
		if o := r.judge(r.complete(w.goals[i:], widenAlways), goal, goals, &failures); o != reached {
			return nil, o
		}
	}
	return failures, reached
}

// completeAndLearn takes note of a goal whose rehearsal got stuck, or failed and left much to the search.
func (r *run) completeAndLearn(goals []lifted.Literal) outcome {
	before, spent := r.rehearsal.tally, r.meter.Spent()
	o := r.complete(goals, widenUnlessStuck)
	after, isDear := r.rehearsal.tally, r.meter.Spent()-spent > dearBatch
	if (after.stuck > before.stuck || after.failed > before.failed && isDear) && r.learnFromDeadEnd() {
		return stopped
	}
	return o
}

// A waitingRoom holds the goals of an entry that have been put off.
type waitingRoom struct {
	watchlist
	goals    []lifted.Literal
	restless []lifted.Literal // those that have been woken in vain
	wakings  []int            // for each of those
}

// wake tries some waiting goals, and reports whether it has reached any.
func (r *run) wake(w *waitingRoom, goals []lifted.Literal) (anyReached bool) {
	for i, goal := range goals {
		place := slices.Index(w.restless, goal)
		if r.kept.has(goal) || place >= 0 && w.wakings[place] == maxWakings || slices.Contains(goals[:i], goal) {
			continue
		}
		switch {
		case r.secure(goals[i:i+1], latitude{budget: dearBatch, widening: widenNever}) == reached:
			anyReached = true
		case place < 0:
			w.restless, w.wakings = append(w.restless, goal), append(w.wakings, 1)
		default:
			w.wakings[place]++
		}
	}
	return anyReached
}

// judge files a goal that has failed, and says whether the pass can go on. It is given the goals that went before.
func (r *run) judge(o outcome, goal lifted.Literal, earlier []lifted.Literal, failures *[]lifted.Literal) outcome {
	switch {
	case o == reached:
		r.failures = 0
	case o == stopped || r.isStopped() || r.learnFromFailure(goal, earlier):
		return stopped
	case o == hopeless:
		r.lost = append(r.lost, goal)
	case r.lookahead == nil && r.patience == 1 && r.meter.Spent()-r.startedAt > greedyTrial && (r.failures > 0 || len(r.goals) == 1):
		r.isTooDear = true // foresight is likelier to help than more work
		return stopped
	case r.failures == maxFailures:
		return failed
	default:
		*failures, r.failures = append(*failures, goal), r.failures+1
	}
	return reached
}
