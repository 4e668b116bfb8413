package lazy

import (
	"context"
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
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

const (
	// reachBudget bounds the work for one goal or batch, over all its selections.
	reachBudget = 32 << 20
	// Goals that fail are tried again after all others, in rounds that double the work up to this many times.
	maxEffort = 16
	// maxPostponed is how many goals may fail in a row before the agenda is given up.
	maxPostponed = 8
	// maxRestarts bounds how often the agenda is begun anew, with another kind of goal first.
	maxRestarts = 3
	// Goals without an order share a subtask, so that they can share trips. Their number doubles up to maxBatch
	// while a subtask takes less work than cheapBatch, and halves for good when one takes over dearBatch.
	maxBatch, cheapBatch, dearBatch = 8, 256 << 10, 4 << 20
)

// run is one call of Solve.
type run struct {
	Driver
	*Agenda
	needs    *needs
	excerpt  *lifted.Excerpt
	selector selector
	result   Result
	bindings []lifted.Object // of the plan's steps

	// Of one pass through the agenda.
	schedule          *schedule
	queue             []goalID // the goals in the order of the agenda, and then the postponed ones
	batch, batchLimit int
	effort            int64
	detours           detours
	isJumping         bool // the goal is ahead of its turn, so its selection is widened only once

	subtasks packed.ListSet[int32] // the remembered ones
	subplans packed.Lists[int32]

	subtask                lifted.Subtask // scratch, like the rest
	atoms                  []lifted.Atom
	targets, goal, changes []lifted.Literal
}

// Solve follows an agenda, which can be done once.
//
// A goal may fail because earlier ones have used up what it needs. Then the goals of its kind go first in their
// entries, and all begins anew.
func (d Driver) Solve(ctx context.Context, agenda *Agenda) (Result, error) {
	r := &run{Driver: d, Agenda: agenda, excerpt: agenda.state.NewExcerpt()}
	r.needs = &needs{state: r.state, meter: r.meter, mutexes: r.state.FindMutexes(), excerpt: r.excerpt}
	r.selector = selector{state: r.state, meter: r.meter, excerpt: r.excerpt}
	r.forget()
	for _, entry := range r.entries {
		r.putToolsLast(entry)
	}
	for restarts := 0; ; restarts++ {
		failed, err := r.pass(ctx, restarts < maxRestarts)
		if r.result.Solved = err == nil && failed == noGoal; r.result.Solved {
			return r.result, r.meter.Err()
		}
		if r.result.Plan = nil; err != nil || restarts == maxRestarts || !r.promote(failed) {
			return r.result, err
		}
		r.state.Reset()
	}
}

func (r *run) forget() { r.subtasks, r.subplans = packed.NewListSet[int32](0), packed.Lists[int32]{} }

// pass takes up one goal after another, and returns the one that it failed at, or noGoal.
func (r *run) pass(ctx context.Context, mayRestart bool) (failed goalID, err error) {
	r.schedule, r.queue = newSchedule(r.Agenda, r.needs), slices.Concat(r.entries...)
	r.batch, r.batchLimit, r.effort = 1, maxBatch, 1
	r.Gauge.StartPass()
	entry, entryEnd, roundEnd, failures := 0, 0, len(r.queue), 0
	for next := 0; next < len(r.queue); next++ { // the queue grows
		if next == entryEnd && entry < len(r.entries) {
			entry, entryEnd = entry+1, entryEnd+len(r.entries[entry])
			r.Gauge.StartEntry(entry, len(r.entries))
			r.Gauge.Advanced(0, r.schedule.left)
		} else if next == roundEnd {
			r.effort, roundEnd, failures = 2*r.effort, len(r.queue), 0
		}
		goal := r.queue[next]
		r.turnTo(goal)
		switch achieved, err := r.pursue(ctx, r.queue[next:max(entryEnd, next+1)]); {
		case err != nil:
			return goal, err
		case achieved:
			failures = 0
		case r.effort == maxEffort || failures == maxPostponed || mayRestart && r.isOvertaken(goal):
			return goal, nil
		default:
			r.queue, failures = append(r.queue, goal), failures+1
		}
	}
	return noGoal, nil
}

// pursue achieves the first of some goals, and perhaps others with it. Between any two subtasks, the goals that
// have come near go first.
func (r *run) pursue(ctx context.Context, goals []goalID) (achieved bool, err error) {
	r.detours.clear()
	for ok := true; !r.schedule.isDone(goals[0]) && err == nil; {
		if near := r.schedule.nearest(); near != noGoal {
			r.isJumping = true
			_, err = r.achieve(ctx, []goalID{near}, dearBatch) // if it fails, it still has its turn
			r.isJumping = false
			continue
		}
		if detour := r.nextDetour(r.goals[goals[0]]); detour != noLiteral && ok {
			ok, err = r.reach(ctx, append(r.targets[:0], detour), dearBatch)
			continue
		}
		return r.achieveBatch(ctx, goals)
	}
	return err == nil, err
}

// achieveBatch achieves the first of some goals, together with those after it if they have no order.
func (r *run) achieveBatch(ctx context.Context, goals []goalID) (bool, error) {
	size := 0
	for size < min(r.batch, len(goals)) && r.isFree(goals[size]) {
		size++
	}
	if size > 1 {
		start := r.meter.Spent()
		achieved, err := r.achieve(ctx, goals[:size], dearBatch)
		if achieved && r.meter.Spent()-start < cheapBatch {
			r.batch = min(2*r.batch, r.batchLimit)
		}
		if achieved || err != nil {
			return achieved, err
		}
		r.batch, r.batchLimit = max(size/2, 1), max(size/2, 1)
	}
	start := r.meter.Spent()
	achieved, err := r.achieve(ctx, goals[:1], r.effort*reachBudget)
	if r.batch == 1 && r.meter.Spent()-start < cheapBatch {
		r.batch = min(2, r.batchLimit)
	}
	return achieved, err
}

// isFree reports whether a goal is in no order with others, and needs no detour.
func (r *run) isFree(goal goalID) bool {
	l := r.goals[goal]
	return !r.schedule.isOrdered[goal] && r.schedule.prerequisite(l) == noLiteral && r.needs.deeper(l) == noLiteral
}

// achieve reaches some goals, and keeps them from then on.
func (r *run) achieve(ctx context.Context, goals []goalID, budget int64) (achieved bool, err error) {
	r.targets, achieved = r.targets[:0], true
	for _, goal := range goals {
		r.targets, achieved = append(r.targets, r.goals[goal]), achieved && r.state.Holds(r.goals[goal])
	}
	if !achieved {
		achieved, err = r.reach(ctx, r.targets, budget)
	}
	for i := 0; achieved && i < len(goals); i++ {
		r.schedule.keep(goals[i])
	}
	r.Gauge.Advanced(0, r.schedule.left)
	return achieved, err
}

func (r *run) noteChange(l lifted.Literal) {
	if r.detours.end(l); !l.Value() {
		r.schedule.noteDeletion(l.Atom())
	}
}
