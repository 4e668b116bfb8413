package improve

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/cairn-planner/cairn/internal/guard"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/astar"
)

const (
	// The work of a method's first turn: so much, and so much for each effect of the task.
	firstTurn, firstTurnPerEffect = 2 << 20, 100
	// A turn that saves nothing is followed by one that is 1/this longer, up to longestTurn.
	turnGrowth, longestTurn = 2, 4 << 30
	// A turn that saves something counts as 1/this of its work.
	successDiscount = 8
	// Work after which the prover stops, before its states fill a few gigabytes.
	proverRetirement = 16 << 30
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
	var group sync.WaitGroup
	for member := range max(e.Threads, 1) {
		meter := limit.NewMeter(func(int64) error { return context.Cause(ctx) })
		if member == 0 {
			meter = limit.From(ctx).Checked(func(int64) error { return context.Cause(ctx) })
		}
		group.Go(func() {
			err := guard.Call(func() error { t.work(meter, member); return nil })
			t.mutex.Lock()
			defer t.mutex.Unlock()
			t.fault = cmp.Or(t.fault, err)
			cancel(errFinished)
		})
	}
	group.Wait()
	return t.isOptimal && t.fault == nil, t.fault
}

var errFinished = errors.New("the search for cheaper plans has ended")

// A team is some improvers that share the best plan.
type team struct {
	Effort

	mutex     sync.Mutex
	plan      []ground.Action
	cost      float64
	isOptimal bool
	fault     error
}

func newTeam(e Effort, plan []ground.Action) *team {
	return &team{Effort: e, plan: plan, cost: costOf(e.Task, e.Task.Initial(), plan)}
}

// A lane is a method with its account.
type lane struct {
	method
	price int64 // what each unit of its work counts as
	turn  int64 // the work of its next turn
	time  int64 // the work that it is charged with so far
}

// work gives each turn to the method that has been charged least.
func (t *team) work(meter *limit.Meter, member int) {
	t.mutex.Lock()
	im := newImprover(t.Task, t.plan, t.Seed+uint64(member)<<32)
	t.mutex.Unlock()
	im.restarts = member
	lanes := t.lanes(im, member)
	for t.exchange(im) && meter.Err() == nil {
		l := slices.MinFunc(lanes, func(a, b *lane) int { return cmp.Compare(a.time, b.time) })
		gain, work := im.run(l.method, meter, l.turn)
		if gain > 0 {
			l.time += max(work, firstTurn) * l.price / successDiscount
		} else {
			l.time, l.turn = l.time+max(work, l.turn/2)*l.price, min(l.turn+l.turn/turnGrowth, longestTurn)
		}
	}
}

// lanes has the methods first that may end the work with a proof.
func (t *team) lanes(im *improver, member int) (lanes []*lane) {
	add := func(m method, price int64) {
		lanes = append(lanes, &lane{method: m, price: price, turn: firstTurn + firstTurnPerEffect*int64(t.Task.NumEffects())})
	}
	// The prover and the neighbourhood would be the same on each thread.
	if member == min(1, t.Threads-1) && t.OnLowerBound != nil {
		im.prover = astar.NewProver(t.Task, t.OnLowerBound)
		var spent int64
		add(func(im *improver, meter *limit.Meter, budget int64) {
			if spent += budget; spent < proverRetirement {
				im.prove(meter, budget)
			}
		}, 4)
	}
	if member == 0 {
		add((*improver).searchNeighbourhood, 4)
	}
	add((*improver).searchAfresh, 2)
	add((*improver).annealTrips, 3)
	add((*improver).replaceNearby, 2)
	add((*improver).replaceFreely, 2)
	return lanes
}

// exchange leaves the cheaper plan with both an improver and the team, and reports whether the work goes on.
func (t *team) exchange(im *improver) bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if isBelow(t.cost, im.cost) {
		im.plan, im.cost = t.plan, t.cost
	} else if isBelow(im.cost, t.cost) && t.fault == nil {
		t.plan, t.cost, t.fault = im.plan, im.cost, t.OnPlan(im.plan)
	}
	t.isOptimal = t.isOptimal || im.isOptimal
	return !t.isOptimal && t.fault == nil
}
