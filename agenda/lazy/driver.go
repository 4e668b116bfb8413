package lazy

import (
	"context"
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/search"
)

// A Driver runs a back end over an agenda, on one small subtask after another.
type Driver struct {
	Backend  search.Backend
	Remember bool              // give a subtask that recurs the plan that it had before, without a search
	Gauge    *progress.Gauge   // its estimate is the number of goals that are left
	Advanced func(actions int) // is called whenever the plan has grown, with the size of the largest subtask
}

// Result is a driver's answer. A driver proves nothing, so where it has no plan there may still be one.
type Result struct {
	Solved         bool
	Plan           []lifted.Step
	Stats          search.Stats
	Facts, Actions int // of the largest subtask
}

// A manner is a way to go through the agenda.
type manner int

const (
	// greedily looks at one goal at a time, and widens its selection until the subtask has a plan. It has no overhead,
	// and leaves the most to the search.
	greedily manner = iota
	// withForesight keeps a relaxed plan for all later goals, and takes its objects and intermediate goals from that.
	withForesight
)

// patienceGrowth is how many times as much work a manner gets in each further round.
const patienceGrowth = 8

// Solve follows an agenda, which can be done once. It goes greedily for as long as that is cheap, and then with
// foresight. If that is dear too, the two take turns with ever more patience.
func (d Driver) Solve(ctx context.Context, agenda *Agenda) (Result, error) {
	return d.solve(ctx, agenda, greedily, withForesight)
}

func (d Driver) solve(ctx context.Context, agenda *Agenda, manners ...manner) (Result, error) {
	r := newRun(ctx, d, agenda)
	for r.patience = 1; len(manners) > 0; r.patience *= patienceGrowth {
		for _, m := range slices.Clone(manners) {
			switch o := r.makePasses(m); {
			case r.err() != nil:
				return r.result, r.err()
			case o == reached:
				r.result.Solved, r.result.Plan = true, r.trail.steps
				return r.result, nil
			case !r.isTooDear:
				manners = slices.DeleteFunc(manners, func(other manner) bool { return other == m })
			}
		}
	}
	return r.result, nil
}

// makePasses goes through the agenda from the initial state, for as long as each pass shows how to do better.
func (r *run) makePasses(m manner) outcome {
	r.lessons, r.startedAt = lessons{lostAfter: map[lifted.Literal]int{}}, r.meter.Spent()
	for {
		start := r.meter.Spent()
		r.begin(m)
		o := r.follow()
		if o == reached || r.err() != nil {
			return o
		}
		r.passesInVain, r.longestInVain = r.passesInVain+1, max(r.longestInVain, r.longest)
		fewestLost := r.fewestLost
		goesOn := !r.isTooDear && (o == stopped || r.learnFromLosses(r.lost))
		if goesOn && r.fewestLost < fewestLost {
			r.passesInVain = 0
		}
		if m == withForesight && (!goesOn && !r.isTooDear || r.vainPasses > 1) {
			r.sitOut(pauseAfterFailure * (r.meter.Spent() - start))
		}
		if !goesOn {
			return o
		}
	}
}

// pauseAfterFailure is how many times its own work a pass with foresight sits out, once the passes bring nothing new.
const pauseAfterFailure = 3

// sitOut counts work that is not done, which leaves the turns to other strategies.
func (r *run) sitOut(work int64) {
	for end := r.meter.Spent() + work; r.meter.Spent() < end && r.err() == nil; {
		r.meter.Charge(limit.Quantum)
	}
}

// maxSweeps is how often a pass goes over the goals that are left after the last entry. Failures double the work.
const maxSweeps = 4

// follow takes up one entry after another, then the goals that have failed, and then those that have become false again.
// A kept goal can do that if it is derived from distant atoms.
func (r *run) follow() outcome {
	var left []lifted.Literal
	start := 0
	for i, entry := range r.entries {
		r.Gauge.StartEntry(i+1, len(r.entries))
		r.showProgress(0)
		failures, o := r.followEntry(r.queue[start:start+len(entry)], int32(start)+1)
		if o != reached {
			return o
		}
		left, start = append(left, failures...), start+len(entry)
	}
	for sweeps := 0; sweeps < maxSweeps && len(r.lost) == 0; sweeps++ {
		if len(left) > 0 {
			r.effort, r.failures = 2*r.effort, 0
		} else if left = slices.DeleteFunc(slices.Clone(r.queue), r.state.Holds); len(left) == 0 {
			break
		}
		r.release(left...)
		var o outcome
		if left, o = r.followEntry(left, r.turn); o != reached {
			return o
		}
	}
	if r.allHold(r.goals) {
		return reached
	}
	return failed
}
