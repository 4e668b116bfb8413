// Package race runs competing computations so that the winner depends neither on the number of
// threads nor on the clock.
//
// Each runner has its own time, which is the work it has done. Time passes in rounds. The runner
// that finishes in the earliest round wins, and within a round the first in order does.
package race

import (
	"context"
	"errors"
	"sync"

	"github.com/cairn-planner/cairn/internal/limit"
)

// A Runner is one competitor.
type Runner struct {
	// Delay is the time at which it starts. Until the others get there or drop out, it uses
	// nothing.
	Delay int64
	// Clock, if set, turns the work that it has done into its time since the start.
	Clock func(spent int64) int64
	// Run counts its work on the meter. It returns true to claim the race, and false to
	// drop out. It must not panic.
	Run func(meter *limit.Meter) bool
}

// errBeaten stops a runner that can no longer win.
var errBeaten = errors.New("another strategy finished first")

// NoWinner is the result of a race in which every runner dropped out.
const NoWinner = -1

type race struct {
	ctx     context.Context
	mutex   sync.Mutex
	changed sync.Cond
	idle    int // threads
	lanes   []lane
	leader  int // the best claim so far
}

type lane struct {
	round  int64 // the time at which the current round ends
	status status
}

type status int

const (
	unstarted status = iota
	waiting
	running
	finished
)

// Run returns the number of the winner, when all runners have ended.
func Run(ctx context.Context, threads int, runners []Runner) int {
	r := &race{ctx: ctx, idle: max(threads, 1), lanes: make([]lane, len(runners)), leader: NoWinner}
	r.changed.L = &r.mutex
	for i, runner := range runners {
		r.lanes[i].round = roundEnd(0, runner.Delay)
	}
	var group sync.WaitGroup
	for i, runner := range runners[1:] {
		group.Go(func() { r.compete(1+i, runner) })
	}
	r.compete(0, runners[0])
	group.Wait()
	return r.leader
}

// roundEnd returns the end of the round that holds a time, counting on from the end of an earlier
// round. Rounds grow, so that easy tasks are answered soon and hard ones seldom switch caches.
func roundEnd(end, time int64) int64 {
	const shortest, longest = 1 << 18, 1 << 23
	for end <= time {
		end += min(max(end/16, shortest), longest)
	}
	return end
}

func (r *race) compete(i int, runner Runner) {
	me := &r.lanes[i]
	r.mutex.Lock()
	err := r.awaitTurn(i)
	r.mutex.Unlock()

	claims := err == nil && runner.Run(limit.NewMeter(func(spent int64) error {
		if r.ctx.Err() != nil {
			return context.Cause(r.ctx)
		}
		if runner.Clock != nil {
			spent = runner.Clock(spent)
		}
		r.mutex.Lock()
		defer r.mutex.Unlock()
		if time := runner.Delay + spent; time >= me.round {
			me.round = roundEnd(me.round, time)
			r.pause(i, waiting)
			return r.awaitTurn(i)
		}
		return r.verdict(i)
	}))

	r.mutex.Lock()
	defer r.mutex.Unlock()
	if claims && !r.isBeaten(i) {
		r.leader = i
	}
	r.pause(i, finished)
}

func (r *race) pause(i int, next status) {
	if r.lanes[i].status == running {
		r.idle++
	}
	r.lanes[i].status = next
	r.changed.Broadcast()
}

// awaitTurn gives a free thread to the runner that is furthest behind.
func (r *race) awaitTurn(i int) error {
	for r.verdict(i) == nil && (r.idle == 0 || !r.isNext(i)) {
		r.changed.Wait()
	}
	if err := r.verdict(i); err != nil {
		return err
	}
	r.idle--
	r.lanes[i].status = running
	r.changed.Broadcast()
	return nil
}

func (r *race) isNext(i int) bool {
	for other := range r.lanes {
		if r.mayRun(other) && r.precedes(other, i) {
			return false
		}
	}
	return r.mayRun(i)
}

// mayRun holds back a runner that is far ahead. Its claim would have to wait, and its memory may be for nothing.
func (r *race) mayRun(i int) bool {
	const shortLead = 1 << 23
	me := r.lanes[i]
	for _, other := range r.lanes {
		if other.status != finished && (me.status == unstarted && me.round > other.round || me.round > 2*other.round+shortLead) {
			return false
		}
	}
	return me.status == unstarted || me.status == waiting
}

func (r *race) precedes(i, j int) bool {
	return r.lanes[i].round < r.lanes[j].round || r.lanes[i].round == r.lanes[j].round && i < j
}

func (r *race) isBeaten(i int) bool { return r.leader != NoWinner && r.precedes(r.leader, i) }

func (r *race) verdict(i int) error {
	if r.isBeaten(i) {
		return errBeaten
	}
	return context.Cause(r.ctx)
}
