package improve

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// The work that each method gets in a round. It doubles after a round without success.
const (
	firstBudget = 8 << 20
	maxBudget   = 4 << 30
)

type improver struct {
	weighted
	meter    *limit.Meter
	sim      *ground.Simulator
	plan     []ground.Action
	perStep  float64
	restarts int // counts the searches of the whole task
	report   func([]ground.Action) error
}

// Anytime reports ever cheaper plans, until the meter stops, report fails, or the last plan is proved
// the cheapest. Three methods take turns: weighted A* from the start, the same on stretches of the
// plan, and a blind search around the plan.
func Anytime(meter *limit.Meter, task *ground.Task, plan []ground.Action, seed uint64, report func([]ground.Action) error) error {
	im := &improver{meter: meter, sim: task.NewSimulator(), plan: plan, report: report}
	im.weighted = weighted{costTree: newCostTree(task), relaxed: heuristic.NewRelaxedPlan(task, heuristic.Cheapest), random: rand.New(rand.NewPCG(seed, 1))}
	for budget := int64(firstBudget); meter.Err() == nil; {
		before := costOf(task, im.plan)
		if before == 0 {
			return nil
		}
		im.perStep = before / float64(len(im.plan)) / 8
		optimal, err := im.searchAfresh(budget)
		if optimal || err != nil {
			return err
		}
		if err := im.replaceStretches(2 * budget); err != nil {
			return err
		}
		if err := im.offer(im.shortcut(meter.Limited(budget/2), im.plan)); err != nil {
			return err
		}
		if costOf(task, im.plan) > 0.99*before {
			budget = min(2*budget, maxBudget)
		}
	}
	return nil
}

// offer adopts a plan if it is cheaper.
func (im *improver) offer(plan []ground.Action) error {
	if !isBelow(costOf(im.task, plan), costOf(im.task, im.plan)) {
		return nil
	}
	im.plan = RemoveRedundant(im.meter, im.task, plan)
	return im.report(im.plan)
}

// searchAfresh is restarting weighted A* (Richter, Thayer and Ruml, 2010).
func (im *improver) searchAfresh(budget int64) (optimal bool, err error) {
	weights := []float64{5, 3, 2, 1.5}
	for meter := im.meter.Limited(budget); meter.Err() == nil && err == nil; {
		weight := weights[im.restarts%len(weights)]
		im.restarts++
		plan, outcome := im.search(meter, query{im.task.Initial(), im.task.Goal(), costOf(im.task, im.plan), weight, im.perStep})
		if outcome != found {
			return outcome == impossible, nil
		}
		err = im.offer(plan)
	}
	return false, err
}

// replaceStretches picks stretches of the plan at random, and searches for a cheaper way to what the
// rest of the plan needs from each.
func (im *improver) replaceStretches(budget int64) error {
	for meter := im.meter.Limited(budget); meter.Spend(len(im.plan)*im.StepWork()) == nil && len(im.plan) > 1; {
		// Each scale of length is as likely as any other.
		const shortest = 4.0
		length := min(len(im.plan), int(shortest*math.Pow(max(float64(len(im.plan))/shortest, 1), im.random.Float64())))
		first := min(max(im.random.IntN(len(im.plan)+length/2)-length/2, 0), len(im.plan)-length)
		head, stretch, tail := im.plan[:first], im.plan[first:first+length], im.plan[first+length:]
		start := im.task.Initial()
		im.replay(start, head)
		end := start.Clone()
		im.replay(end, stretch)
		q := query{start, im.needs(end, tail), costOf(im.task, stretch), 1 + 3*im.random.Float64(), im.perStep}
		cheaper, outcome := im.search(meter.Limited(budget/16), q)
		if outcome == found && im.replay(start, cheaper) && im.replay(start, tail) && start.HoldsAll(im.task.Goal()) {
			if err := im.offer(slices.Concat(head, cheaper, tail)); err != nil {
				return err
			}
		}
	}
	return nil
}

// replay applies steps to a state, and reports whether they all applied.
func (im *improver) replay(state ground.State, steps []ground.Action) bool {
	for _, a := range steps {
		if !state.HoldsAll(im.task.Precondition(a)) {
			return false
		}
		im.sim.Apply(state, a, state)
	}
	return true
}

// needs returns the facts of a state that the rest of a plan relies on. Conditional effects and rules
// make that a guess, so the caller replays the result.
func (im *improver) needs(from ground.State, rest []ground.Action) (facts []ground.Fact) {
	task, state := im.task, from.Clone()
	settled := bitset.New(task.NumFacts()) // needed already, or added by the rest itself
	var rely func([]ground.Fact)
	rely = func(conditions []ground.Fact) {
		for _, f := range conditions {
			if !settled.Insert(int(f)) {
				continue
			}
			if from.Holds(f) {
				facts = append(facts, f)
				continue
			}
			for _, rule := range task.Definers(f) {
				if _, body := task.Rule(rule); state.HoldsAll(body) {
					rely(body)
					break
				}
			}
		}
	}
	var fired []ground.Effect
	for _, a := range rest {
		fired = append(fired[:0], ground.Effect(a))
		for e, end := task.ConditionalEffects(a); e < end; e++ {
			if state.HoldsAll(task.Condition(e)) {
				fired = append(fired, e)
			}
		}
		for _, e := range fired {
			rely(task.Condition(e))
		}
		for _, e := range fired {
			for _, f := range task.Add(e) {
				settled.Add(int(f))
			}
		}
		im.sim.Apply(state, a, state)
	}
	rely(task.Goal())
	return facts
}
