package improve

import (
	"math/rand/v2"

	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/ticks"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/astar"
	"github.com/cairn-planner/cairn/search/improve/internal/trips"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// improver holds a plan, and the methods that make it cheaper. Each method works until its meter stops. An improver
// serves one goroutine.
type improver struct {
	task   *ground.Task
	sim    *ground.Simulator
	random *rand.Rand

	pricedPlan
	isOptimal bool

	whole      *weighted // nil until a method needs it
	restarts   int       // counts the searches of the whole task
	newStarts  int       // counts the greedy ones
	prover     *astar.Prover
	proverWork int64
	marks      []uint8 // by fact; zero between uses
}

func newImprover(task *ground.Task, plan []ground.Action, seed uint64) *improver {
	im := &improver{task: task, sim: task.NewSimulator(), random: rand.New(rand.NewPCG(seed, 1)), marks: make([]uint8, task.NumFacts())}
	im.pricedPlan = priced(task, plan)
	im.isOptimal = im.cost == 0
	return im
}

func (im *improver) wholeSearch() *weighted {
	if im.whole == nil {
		im.whole = newWeighted(im.task, im.random)
	}
	return im.whole
}

// adopt takes a plan unless it is dearer. One that is as dear may be easier to improve.
func (im *improver) adopt(plan []ground.Action) {
	other := priced(im.task, plan)
	if order := other.compare(im.task, im.pricedPlan); order < 0 || order == 0 && len(plan) <= len(im.plan) {
		im.pricedPlan, im.isOptimal = other, im.isOptimal || other.cost == 0
	}
}

// A method is one way to improve the plan. It is told the work after which its meter stops.
type method func(im *improver, meter *limit.Meter, budget int64)

// run gives a method some work, and returns the share of the cost that it saved, and the work that it took.
func (im *improver) run(m method, meter *limit.Meter, budget int64) (gain float64, work int64) {
	if im.isOptimal || meter.Err() != nil {
		return 0, 0
	}
	before, start, limited := im.cost, meter.Spent(), meter.Tight(budget)
	m(im, limited, budget)
	if limited.Settle(); isBelow(im.cost, before) {
		tidy := meter.Tight(budget / 4)
		im.adopt(RemoveRedundant(tidy, im.task, im.plan))
		tidy.Settle()
		gain = 1 - im.cost/before
	}
	return gain, meter.Spent() - start
}

func (im *improver) mergeTrips(meter *limit.Meter, budget int64) {
	im.adopt(mergeTrips(meter, im.task, im.plan, trips.Effort{Budget: budget, Seed: im.random.Uint64()}))
}

// annealTrips may pass through dearer plans.
func (im *improver) annealTrips(meter *limit.Meter, budget int64) {
	const hottest = 3
	effort := trips.Effort{Budget: budget * 3 / 4, Heat: hottest * im.random.Float64(), Seed: im.random.Uint64()}
	im.adopt(mergeTrips(meter, im.task, im.plan, effort))
}

// searchAfresh is restarting weighted A* (Richter, Thayer and Ruml, 2010).
func (im *improver) searchAfresh(meter *limit.Meter, _ int64) {
	weights := [...]float64{10, 5, 3, 2, 1.5}
	q := im.newQuery(im.task.Initial(), im.task.Goal(), im.cost, weights[im.restarts%len(weights)])
	im.restarts++
	plan, outcome := im.wholeSearch().search(meter, q)
	if im.isOptimal = outcome == search.Unsolvable && floatsResolve(im.task, im.cost); outcome == search.Solved {
		im.adopt(plan)
	}
}

// newQuery draws the settings for which no value is best in all domains.
func (im *improver) newQuery(start ground.State, goal []ground.Fact, bound, weight float64) query {
	shares := [...]float64{1.0 / 64, 1.0 / 8, 1}
	perStep := im.cost / float64(len(im.plan)) * shares[im.random.IntN(len(shares))]
	return query{start: start, goal: goal, bound: bound, weight: weight, perStep: perStep, countsStepCost: im.random.IntN(2) == 0}
}

func (im *improver) searchNeighbourhood(meter *limit.Meter, budget int64) {
	if int64(len(im.plan))*int64(space.StepWork(im.task)) > budget {
		return // not even the states of the plan itself could be stored
	}
	plan, isComplete := im.wholeSearch().shortcut(meter, im.plan)
	im.adopt(plan)
	im.isOptimal = im.isOptimal || isComplete && floatsResolve(im.task, im.cost)
}

// proverRetirement is the work after which the prover stops, before its states fill a few gigabytes.
const proverRetirement = 16 << 30

// prove goes on with the search for a cheapest plan.
func (im *improver) prove(meter *limit.Meter, budget int64) {
	if im.proverWork += budget; im.proverWork > proverRetirement {
		return
	}
	if im.prover == nil {
		im.prover = astar.NewProver(im.task, nil)
	}
	if result, err := im.prover.Run(meter, ticks.Ceil(inspect.ExactCost(im.task, im.plan))); err == nil {
		if im.isOptimal = true; result.Outcome == search.Solved {
			im.adopt(result.Plan)
		}
	}
}
