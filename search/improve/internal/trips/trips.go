// Package trips reorders a plan so that its steps share trips.
//
// A move is an action that only changes one variable, such as the place of a truck. The other steps are jobs.
// The jobs that need one such variable make up its route, and the moves between them are a cheapest path. That
// turns a plan into a routing problem with precedences and capacities, in which a few jobs at a time are taken
// out and put back where they cost least.
package trips

import (
	"math/rand/v2"
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
)

// Fact is a world's number for an atom or its negation.
type Fact int32

// An Op is a ground action without conditional effects. It adds nothing that it needs or deletes.
type Op struct {
	Step                 int32 // the world's number for it
	Cost                 float64
	Needs, Adds, Deletes []Fact
}

// A Swap replaces one value of a variable with another.
type Swap struct{ From, To Fact }

// A World is a task, grounded or not. What it says only proposes plans: each is replayed before it is returned.
type World interface {
	Initially(Fact) bool
	Goal() []Fact
	// Op describes a step.
	Op(step int32) Op
	// ShareVariable reports whether two facts may be values of one variable.
	ShareVariable(a, b Fact) bool
	// Moves yields the ops that need and delete a fact, add another, and change nothing else. The lists of an op
	// are valid only while it is being yielded. If some targets are given, it may leave out the ops that add none.
	Moves(from Fact, targets []Fact, yield func(Op))
	// Variant returns the step that does what another does, but makes its swap from another value.
	Variant(step int32, swap Swap, from Fact) (variant int32, to Fact, found bool)
}

// Effort says how hard to try.
type Effort struct {
	// Budget is the work after which the plan is returned as it then is.
	Budget int64
	// Heat, from 0 to about 1, lets jobs go to dearer places at first. It fades as the budget is spent. Without
	// it, the search ends when it stops paying.
	Heat float64
	Seed uint64
}

const (
	// A pass over the jobs pays if it saves this share of the cost of the moves.
	worthwhile = 0.004
	// Passes in a row that may fail to pay. They take turns with two kinds of chains.
	patience = 3
	// After firstReview of work, the gain must be at a rate that would save leastYield of the cost with the whole budget.
	firstReview, leastYield = 4 << 20, 0.02
	// The noise that breaks ties, as a share of a job's mean cost in moves.
	tieNoise = 1e-4
	// The share of the budget after which the heat is gone.
	hotShare = 0.9
)

// schedule is a plan in the form of routes.
type schedule struct {
	world  World
	meter  *limit.Meter
	random *rand.Rand

	facts  []*fact // by Fact; nil for one that plays no part
	jobs   []*job
	routes []*route

	noise  float64 // at most this is added to the cost of each place for a job
	review func()  // if set, it stops the meter when the work does not pay
	rest   []*stop // scratch of relocate
}

// Merge returns a cheaper plan, or false.
func Merge(meter *limit.Meter, world World, plan []int32, effort Effort) (_ []int32, isCheaper bool) {
	if setupWork*int64(len(plan)) > effort.Budget {
		return nil, false
	}
	s := &schedule{world: world, meter: meter, random: rand.New(rand.NewPCG(effort.Seed, 2))}
	ops, cost := make([]Op, len(plan)), 0.0
	for i, step := range plan {
		ops[i] = world.Op(step)
		cost += ops[i].Cost
	}
	if meter.Spend(setupWork*len(plan)) != nil || !s.build(ops) {
		return nil, false
	}
	if s.meter = meter.Tight(effort.Budget); effort.Heat == 0 {
		s.review = s.newReview(effort.Budget, cost)
	}
	s.optimise(effort)
	s.meter.Settle()
	merged := s.steps()
	newCost, isValid := s.replay(merged)
	return merged, isValid && newCost < cost*(1-1e-12)
}

// setupWork is the work for each step of turning a plan into routes and back.
const setupWork = 600

// newReview returns a function that looks at the gain whenever the work has doubled. So a long plan that gains
// little does not get a whole pass.
func (s *schedule) newReview(budget int64, cost float64) func() {
	first, next := s.travel(), int64(firstReview)
	return func() {
		if spent := s.meter.Spent(); spent >= next {
			if next = 2 * spent; (first-s.travel())/cost < leastYield*float64(spent)/float64(budget) {
				s.meter.Stop(limit.ErrBudget)
			}
		}
	}
}

func (s *schedule) optimise(effort Effort) {
	travel := s.travel()
	for pass, idle := 0, 0; s.meter.Err() == nil && idle < patience && travel > 0; pass++ {
		heat := effort.Heat * max(0, 1-float64(s.meter.Spent())/(hotShare*float64(effort.Budget)))
		s.noise = (tieNoise + heat) * travel / float64(len(s.jobs))
		s.retime()
		for _, r := range s.routes {
			s.relocateAll(r, pass)
		}
		before := travel
		if travel, idle = s.travel(), idle+1; heat > 0 || travel < before*(1-worthwhile) {
			idle = 0
		}
	}
	// The ways between jobs that cannot be relocated may still get shorter.
	for _, r := range s.routes {
		for _, stop := range r.stops[:len(r.stops)-1] {
			if stop.exit != anywhere && s.meter.Err() == nil {
				r.distancesFrom(stop.exit)
			}
		}
	}
}

// travel returns the cost of all moves.
func (s *schedule) travel() (cost float64) {
	for _, r := range s.routes {
		at := r.stops[0].exit
		for _, stop := range r.stops[1:] {
			if stop.entry != anywhere {
				cost, at = cost+r.legCost(at, stop), stop.exit
			}
		}
	}
	return cost
}

// steps returns the plan that the schedule stands for. It lacks a job for which there is no variant.
func (s *schedule) steps() (plan []int32) {
	s.sortJobs()
	for _, j := range s.jobs {
		for _, stop := range j.stops {
			if r := stop.route; stop.entry != anywhere {
				plan, r.stops[0].exit = r.appendLeg(plan, r.stops[0].exit, stop), stop.exit
			}
		}
		if step, found := s.atLevels(j); found {
			plan = append(plan, step)
		}
	}
	return plan
}

// replay returns the cost of some steps, and whether they are a plan.
func (s *schedule) replay(plan []int32) (cost float64, isValid bool) {
	holdAll := func(facts []Fact) bool {
		return !slices.ContainsFunc(facts, func(f Fact) bool { return !s.fact(f).holds })
	}
	for _, step := range plan {
		op := s.world.Op(step)
		if cost += op.Cost; !holdAll(op.Needs) {
			return 0, false
		}
		for _, f := range op.Deletes {
			s.fact(f).holds = false
		}
		for _, f := range op.Adds {
			s.fact(f).holds = true
		}
	}
	return cost, holdAll(s.world.Goal())
}
