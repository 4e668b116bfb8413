package improve

import (
	"math"
	"math/rand/v2"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// weighted is weighted A* with deferred evaluation and preferred actions, for plans below a bound.
type weighted struct {
	*costTree
	relaxed *heuristic.RelaxedPlan
	random  *rand.Rand

	open    [numQueues]packed.Heap[move]
	turns   space.Alternation
	actions []ground.Action
}

// The queues, which take turns.
const (
	preferredMoves = iota
	allMoves
	numQueues
)

// move is a successor that has not been generated yet.
type move struct {
	from   ground.StateID
	action ground.Action
}

func newWeighted(task *ground.Task, random *rand.Rand) *weighted {
	return &weighted{costTree: newCostTree(task), random: random, turns: make(space.Alternation, numQueues)}
}

// query asks for a plan that costs less than a bound.
type query struct {
	start  ground.State
	goal   []ground.Fact
	bound  float64
	weight float64
	// perStep is added to the cost of each step of a relaxed plan, so that free actions still
	// give guidance.
	perStep float64
	// countsStepCost queues a successor under its own cost, and not its parent's. That puts off the dearer ones.
	countsStepCost bool
}

// maxMoves bounds the memory of one search.
const maxMoves = 16 << 20

func (w *weighted) searchWithin(meter *limit.Meter, budget int64, q query) ([]ground.Action, search.Outcome) {
	meter = meter.Tight(budget)
	defer meter.Settle()
	return w.search(meter, q)
}

func (w *weighted) search(meter *limit.Meter, q query) ([]ground.Action, search.Outcome) {
	w.restart(q.start)
	if w.relaxed == nil {
		w.relaxed = heuristic.NewRelaxedPlan(w.task, heuristic.Cheapest)
	}
	w.open[preferredMoves].Clear()
	w.open[allMoves].Clear()
	clear(w.turns)
	best := math.Inf(1)
	for id := space.Root; ; {
		if w.Child.HoldsAll(q.goal) {
			return w.AppendPath(nil, id), search.Solved
		}
		if length := w.relaxed.Evaluate(w.Child, q.goal); length != heuristic.DeadEnd {
			estimate := w.relaxed.Cost() + q.perStep*float64(length)
			if estimate < best {
				best = estimate
				w.turns[preferredMoves] -= space.Boost
			}
			w.queue(preferredMoves, w.relaxed.AppendPreferredActions(w.actions[:0], w.Child), id, q.weight*estimate, &q)
			w.queue(allMoves, w.AppendApplicable(w.actions[:0], w.Child), id, q.weight*estimate, &q)
		}
		work := w.relaxed.Work() + 16*len(w.actions)
		for cheaper := false; !cheaper; work = 0 {
			if w.open[allMoves].Len() == 0 {
				return nil, search.Unsolvable
			}
			if meter.Spend(work+2*w.StepWork()) != nil || w.open[allMoves].Len() > maxMoves {
				return nil, search.GaveUp
			}
			m := w.pop()
			id, cheaper = w.step(m.from, m.action)
		}
	}
}

func (w *weighted) queue(heap int, actions []ground.Action, from ground.StateID, estimate float64, q *query) {
	w.actions = actions
	w.random.Shuffle(len(actions), func(i, j int) { actions[i], actions[j] = actions[j], actions[i] })
	for _, a := range actions {
		if cost := w.cost(from) + w.task.CostIn(w.Child, a); isBelow(cost, q.bound) {
			if !q.countsStepCost {
				cost = w.cost(from)
			}
			w.open[heap].Push(cost+estimate, move{from, a})
		}
	}
}

func (w *weighted) pop() move {
	heap := w.turns.Next(func(i int) bool { return w.open[i].Len() > 0 })
	w.turns[heap]++
	_, m := w.open[heap].Pop()
	return m
}
