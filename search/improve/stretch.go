package improve

import (
	"math"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

const (
	shortestStretch, longestStretch = 4.0, 100.0
	// searchesPerTurn is the number of stretches that a method's work suffices for at least.
	searchesPerTurn = 16
	// A search that takes a way which is no cheaper leaves a local minimum. This share of them may.
	sidewaysShare = 0.3
)

// replaceNearby replaces stretches with steps that change only the variables which those change.
func (im *improver) replaceNearby(meter *limit.Meter, budget int64) {
	im.replaceStretches(meter, func(stretch []ground.Action, q query) ([]ground.Action, search.Outcome) {
		actions := im.nearbyActions(meter, q.start, stretch)
		if meter.Spend(subtaskWork+subtaskWorkPerAction*len(actions)) != nil {
			return nil, search.GaveUp
		}
		sub := im.task.Restrict(actions, q.start, q.goal)
		q.start, q.goal = sub.Task().Initial(), sub.Task().Goal()
		steps, outcome := newWeighted(sub.Task(), im.random).searchWithin(meter, budget/searchesPerTurn, q)
		return inspect.Originals(sub, steps), outcome
	})
}

// The work of making a subtask, and the tables of a search for it.
const subtaskWork, subtaskWorkPerAction = 10_000, 300

// replaceFreely replaces stretches with any steps.
func (im *improver) replaceFreely(meter *limit.Meter, budget int64) {
	im.replaceStretches(meter, func(_ []ground.Action, q query) ([]ground.Action, search.Outcome) {
		return im.wholeSearch().searchWithin(meter, budget/searchesPerTurn, q)
	})
}

// replaceStretches picks stretches of the plan at random, and searches for a cheaper way to what the
// rest of the plan needs from each.
func (im *improver) replaceStretches(meter *limit.Meter, solve func([]ground.Action, query) ([]ground.Action, search.Outcome)) {
	for before := im.cost; meter.Spend(len(im.plan)*(30+2*im.task.NumRules())) == nil && len(im.plan) > 1; {
		if isBelow(im.cost, before) && meter.Spent() > firstTurn {
			return // so that the plan is reported
		}
		// Each scale of length is as likely as any other.
		longest := min(float64(len(im.plan)), longestStretch)
		length := min(len(im.plan), int(shortestStretch*math.Pow(max(longest/shortestStretch, 1), im.random.Float64())))
		first := min(max(im.random.IntN(len(im.plan)+length/2)-length/2, 0), len(im.plan)-length)
		head, stretch, tail := im.plan[:first], im.plan[first:first+length], im.plan[first+length:]
		if im.task.Features().Within(gatherAccepts) && im.random.IntN(3) > 0 {
			head, stretch, tail = im.gather(first, length)
		}
		start := im.task.Initial()
		im.replay(start, head)
		end := start.Clone()
		im.replay(end, stretch)
		q := im.newQuery(start, im.needs(end, tail), im.task.PlanCost(start, stretch), 1+3*im.random.Float64())
		if im.random.Float64() < sidewaysShare {
			q.bound *= 1 + 1e-9
		}
		if other, outcome := solve(stretch, q); outcome == search.Solved && im.replay(start, other) && im.replay(start, tail) && start.HoldsAll(im.task.Goal()) {
			im.adopt(slices.Concat(head, other, tail))
		}
	}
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
		fired = fired[:0]
		for e := range inspect.Effects(task, a) {
			if inspect.Fires(task, e, state) {
				fired = append(fired, e)
				rely(task.Condition(e))
			}
		}
		for _, e := range fired {
			bitset.AddAll(settled, task.Add(e))
		}
		im.sim.Apply(state, a, state)
	}
	rely(task.Goal())
	return facts
}
