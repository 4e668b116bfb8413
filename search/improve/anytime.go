package improve

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"github.com/cairn-planner/cairn/internal/guard"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/astar"
)

// An Effort is a search for ever cheaper plans.
type Effort struct {
	Task    *ground.Task
	Threads int
	Seed    uint64
	// OnPlan is told each cheaper plan, one at a time.
	OnPlan func([]ground.Action) error
	// OnLowerBound, if set, is told ever higher costs that no plan is below.
	OnLowerBound func(float64)
}

// Anytime is Run on one thread, without lower bounds.
func Anytime(meter *limit.Meter, task *ground.Task, plan []ground.Action, seed uint64, report func([]ground.Action) error) error {
	t := newTeam(Effort{Task: task, Seed: seed, OnPlan: report}, plan)
	t.work(meter, 0)
	return t.fault
}

// Run goes on from a plan until the context ends, OnPlan fails, or the last plan is proved the cheapest.
func (e Effort) Run(ctx context.Context, plan []ground.Action) (isOptimal bool, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	t := newTeam(e, plan)
	err = guard.Parallel(e.Threads, func(member int) {
		defer cancel(errFinished)
		meter := limit.NewMeter(func(int64) error { return context.Cause(ctx) })
		if member == 0 {
			meter = limit.From(ctx).Checked(func(int64) error { return context.Cause(ctx) })
		}
		t.work(meter, member)
	})
	err = cmp.Or(t.fault, err)
	return t.isOptimal && err == nil, err
}

var errFinished = errors.New("the search for cheaper plans has ended")

// A team is some improvers that share the best plan.
type team struct {
	Effort

	mutex sync.Mutex
	pricedPlan
	isOptimal bool
	fault     error
}

func newTeam(e Effort, plan []ground.Action) *team {
	return &team{Effort: e, pricedPlan: priced(e.Task, plan)}
}

// work is the life of one member.
func (t *team) work(meter *limit.Meter, member int) {
	if !t.Task.Features().Within(improverAccepts) {
		return
	}
	t.mutex.Lock()
	im := newImprover(t.Task, t.plan, t.Seed+uint64(member)<<32)
	t.mutex.Unlock()
	im.restarts, im.newStarts = member, member
	// The prover and the neighbourhood would be the same on each thread.
	if member == min(1, t.Threads-1) && t.OnLowerBound != nil {
		im.prover = astar.NewProver(t.Task, t.OnLowerBound)
	}
	for accounts := newAccounts(im, member == 0); t.exchange(im) && meter.Err() == nil; {
		a := nextAccount(accounts)
		a.charge(im.run(a.method, meter, a.turn))
	}
}

// exchange leaves the cheaper plan with both an improver and the team, and reports whether the work goes on.
func (t *team) exchange(im *improver) bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if order := t.compare(t.Task, im.pricedPlan); order < 0 {
		im.pricedPlan = t.pricedPlan
	} else if order > 0 && t.fault == nil {
		t.pricedPlan, t.fault = im.pricedPlan, t.OnPlan(im.plan)
	}
	t.isOptimal = t.isOptimal || im.isOptimal
	return !t.isOptimal && t.fault == nil
}
