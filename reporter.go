package cairn

import (
	"context"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/cairn-planner/cairn/internal/guard"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl"
)

const progressInterval = 100 * time.Millisecond

// reporter makes the calls to the caller's callbacks, one at a time. A panic in one ends the run, and the calls.
type reporter struct {
	options  Options
	ctx      context.Context // of the run
	cancel   context.CancelCauseFunc
	partials partials

	mutex  sync.Mutex
	timer  *time.Timer // nil if nobody wants progress, or after close
	stage  string
	stats  Stats             // when the stage began
	gauges []*progress.Gauge // of the stage's strategies
	fault  error             // the panic of a callback
	warned map[pddl.Diagnostic]bool

	lowerBound, bestCost float64

	hasPlan  bool
	position position // its milestone is the furthest of the earlier stages
	partial  *Partial // as of the last tick
}

func newReporter(ctx context.Context, options Options, cancel context.CancelCauseFunc) *reporter {
	r := &reporter{options: options, ctx: ctx, cancel: cancel, partials: partials{withSteps: options.PartialSteps}, warned: map[pddl.Diagnostic]bool{}}
	if options.OnProgress != nil {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.timer = time.AfterFunc(progressInterval, r.tick)
	}
	return r
}

// close waits for a call that is under way, and returns the panic of any call.
func (r *reporter) close() error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.timer != nil {
		r.timer.Stop()
		r.timer = nil
	}
	return r.fault
}

// call needs the mutex. It guards each call by itself, since the timer's goroutine has no other guard.
func (r *reporter) call(name string, callback func()) {
	if r.fault != nil {
		return
	}
	if err := guard.Call(func() error { callback(); return nil }); err != nil {
		r.fault = fmt.Errorf("in %s: %w", name, err)
		r.cancel(r.fault)
	}
}

func (r *reporter) enter(stage string, stats Stats) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.position = r.furthest()
	r.stage, r.stats, r.gauges = stage, stats, nil
	r.report()
}

// rename goes on to another stage with the same strategies.
func (r *reporter) rename(stage string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.stage = stage
	r.report()
}

func (r *reporter) raiseLowerBound(cost float64) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.lowerBound = max(r.lowerBound, cost)
}

// lowerBestCost is called for each plan that is cheaper than all before it.
func (r *reporter) lowerBestCost(cost float64) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.bestCost, r.hasPlan = cost, true
}

func (r *reporter) costs() (lowerBound, best float64) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.lowerBound, r.bestCost
}

// watch puts the readings of a gauge into the reports of this stage.
func (r *reporter) watch(gauge *progress.Gauge) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.gauges = append(r.gauges, gauge)
}

// follow names the agenda that the milestones on the gauges belong to.
func (r *reporter) follow(task *pddl.Task, agenda [][]string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.position.task, r.position.agenda = task, agenda
}

// furthest needs the mutex.
func (r *reporter) furthest() position {
	at := r.position
	for _, gauge := range r.gauges {
		at.milestone = progress.Further(gauge.Furthest(), at.milestone)
	}
	return at
}

// describe tells how far a run without a plan has got. That may take a while, so it does not hold the mutex.
func (r *reporter) describe(ctx context.Context, how func(context.Context, position) *Partial) *Partial {
	r.mutex.Lock()
	at, hasPlan := r.furthest(), r.hasPlan
	r.mutex.Unlock()
	if hasPlan {
		return nil
	}
	return how(ctx, at)
}

// lastPartial is for the result, so the end of the context does not stop it.
func (r *reporter) lastPartial() *Partial {
	return r.describe(context.WithoutCancel(r.ctx), r.partials.latest)
}

func (r *reporter) tick() {
	partial := r.describe(r.ctx, r.partials.recent)
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.partial = partial; r.timer != nil {
		r.report()
		r.timer.Reset(progressInterval)
	}
}

// report shows the entry and the estimate of the first strategy that is running.
func (r *reporter) report() {
	if r.options.OnProgress == nil {
		return
	}
	snapshot := Progress{Stage: r.stage, Estimate: -1, Stats: r.stats, BestCost: r.bestCost}
	if !r.hasPlan {
		snapshot.Partial = r.partial
	}
	if !math.IsInf(r.lowerBound, 1) {
		snapshot.LowerBound = r.lowerBound
	}
	for _, gauge := range r.gauges {
		reading := gauge.Read()
		if snapshot.Stats.Evaluated += reading.Evaluated; snapshot.Estimate < 0 {
			snapshot.Entry, snapshot.Entries, snapshot.Estimate = reading.Entry, reading.Entries, reading.Best
		}
	}
	r.call("OnProgress", func() { r.options.OnProgress(snapshot) })
}

// warn passes on the warnings that are new.
func (r *reporter) warn(warnings []pddl.Diagnostic) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, warning := range warnings {
		if r.options.OnWarning != nil && !r.warned[warning] {
			r.warned[warning] = true
			r.call("OnWarning", func() { r.options.OnWarning(warning) })
		}
	}
}

func (r *reporter) found(plan Plan) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.options.OnPlan != nil {
		r.call("OnPlan", func() { r.options.OnPlan(plan) })
	}
}
