package heuristic

import (
	"context"
	"math"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// accepts is where a state without a relaxed plan is a dead end.
const accepts = feature.Classical

// RelaxedPlan is the FF heuristic (Hoffmann and Nebel, 2001): the length of a plan that ignores
// deletes. Its other methods describe the plan that was found last. As an Estimator, the zero value is
// ready to start, and takes the Earliest supporters.
type RelaxedPlan struct {
	task       *ground.Task
	supporters Supporters
	goal       []ground.Fact // of the search that was started
	exploration
	untilFactoring int // work
	hasTwins       bool

	marks    []mark // by node
	marked   []node
	stack    []node
	subgoals []ground.Fact // those in layer 1
	effects  []timedEffect
	cost     float64
	actions  bitset.Set // scratch, empty between calls
	offers   offers
}

type mark uint8

const (
	needed mark = 1 << iota
	supplied
)

type timedEffect struct {
	effect ground.Effect
	layer  int32 // that it leads to
}

// Supporters says how a relaxed plan chooses among the effects that add a fact.
type Supporters int

const (
	// Earliest takes an effect in the first layer of the relaxed planning graph, as FF does.
	// It is the fastest.
	Earliest Supporters = iota
	// Easiest takes the effect whose conditions need the fewest steps in sum.
	Easiest
	// Cheapest is Easiest with the costs of the actions.
	Cheapest
)

// NewRelaxedPlan returns an evaluator for the task.
func NewRelaxedPlan(task *ground.Task, supporters Supporters) *RelaxedPlan {
	h := &RelaxedPlan{task: task, supporters: supporters, actions: bitset.New(task.NumActions())}
	var ranks *additive
	if supporters != Earliest {
		ranks = &additive{weighted: supporters == Cheapest}
	}
	h.exploration = newExploration(networkOf(task), ranks)
	h.marks, h.untilFactoring = make([]mark, h.numNodes), factoringWork*h.size()+factoringSetup
	return h
}

// Factoring takes factoringWork for each unit of a network's size, and factoringSetup besides. It is tried
// once the evaluations have taken as much, so that short searches never pay for it.
const factoringWork, factoringSetup = 16, 1 << 18

func (h *RelaxedPlan) useFactoredNetwork() {
	work := factoringWork * h.size() / 2
	if factored := factoredOf(h.task, h.additive != nil && h.additive.weighted); factored != nil {
		h.exploration = newExploration(factored, h.additive)
	}
	h.work, h.untilFactoring = work, math.MaxInt
}

// Twin returns a new evaluator that is set up for a long search. All twins of an evaluator find the same plan for a
// state, whatever they have evaluated before.
func (h *RelaxedPlan) Twin(meter *limit.Meter) *RelaxedPlan {
	twin := NewRelaxedPlan(h.task, h.supporters)
	if twin.useFactoredNetwork(); !h.hasTwins {
		h.hasTwins = true
		meter.Charge(twin.work) // they share the network
	}
	return twin
}

// Start begins a search. What was built for the task is kept if that is the same as before.
func (h *RelaxedPlan) Start(_ context.Context, task *ground.Task, _ ground.State, goal []ground.Fact) error {
	if err := inspect.Require("the relaxed plan", task.Features(), accepts); err != nil {
		return err
	}
	if task != h.task {
		*h = *NewRelaxedPlan(task, h.supporters)
	}
	h.goal = goal
	return nil
}

// Estimate is Evaluate for the goal given to Start.
func (h *RelaxedPlan) Estimate(state ground.State, _ int) int { return h.Evaluate(state, h.goal) }

// Evaluate returns DeadEnd or the number of actions in a relaxed plan. That is 0 only where the goal
// holds.
func (h *RelaxedPlan) Evaluate(state ground.State, goal []ground.Fact) int {
	h.untilFactoring -= h.work
	if h.work, h.cost = len(goal), 0; h.untilFactoring < 0 {
		h.useFactoredNetwork()
	}
	h.subgoals, h.effects = h.subgoals[:0], h.effects[:0]
	if !h.explore(state, goal) {
		return DeadEnd
	}
	h.extract(goal)
	length := 0
	for _, e := range h.effects {
		if a := h.task.ActionOf(e.effect); h.actions.Insert(int(a)) {
			length++
			h.cost += h.task.Cost(a)
		}
	}
	for _, e := range h.effects {
		h.actions.Remove(int(h.task.ActionOf(e.effect)))
	}
	if length == 0 && !state.HoldsAll(goal) {
		return 1
	}
	return length
}

// Cost returns what the actions of the plan cost together.
func (h *RelaxedPlan) Cost() float64 { return h.cost }

// Work returns about how many steps of an inner loop the last Evaluate took.
func (h *RelaxedPlan) Work() int { return h.work }

// extract chains back from the goal through the best supporters.
func (h *RelaxedPlan) extract(goal []ground.Fact) {
	for _, f := range goal {
		h.need(node(f))
	}
	for len(h.stack) > 0 {
		n := h.stack[len(h.stack)-1]
		h.stack = h.stack[:len(h.stack)-1]
		if h.marks[n]&supplied != 0 {
			continue
		}
		var inputs []node
		if s := h.support[n]; s.effect == byRule {
			inputs = h.rules.inputs.At(int(s.gate))
		} else {
			inputs, s.effect = h.resolve(n)
			h.include(s.effect, h.layer[n])
		}
		for _, input := range inputs {
			h.need(input)
		}
	}
	h.work += 12 * len(h.marked)
	for _, n := range h.marked {
		h.marks[n] = 0
	}
	h.marked = h.marked[:0]
}

func (h *RelaxedPlan) need(n node) {
	if h.layer[n] == 0 || h.marks[n]&needed != 0 {
		return
	}
	h.mark(n, needed)
	h.stack = append(h.stack, n)
	if h.layer[n] == 1 && h.support[n].effect != byRule {
		h.subgoals = append(h.subgoals, ground.Fact(n))
	}
}

// include puts an effect into the plan. What else it adds to that layer needs no supporter of its own.
func (h *RelaxedPlan) include(e ground.Effect, layer int32) {
	h.effects = append(h.effects, timedEffect{e, layer})
	for _, f := range h.task.Add(e) {
		if h.layer[f] == layer {
			h.mark(node(f), supplied)
		}
	}
}

func (h *RelaxedPlan) mark(n node, m mark) {
	if h.marks[n] == 0 {
		h.marked = append(h.marked, n)
	}
	h.marks[n] |= m
}

// AppendEffects appends the effects of the plan, layer by layer.
func (h *RelaxedPlan) AppendEffects(list []ground.Effect) []ground.Effect {
	slices.SortStableFunc(h.effects, func(a, b timedEffect) int { return int(a.layer - b.layer) })
	for _, e := range h.effects {
		list = append(list, e.effect)
	}
	return list
}

// Deletes reports whether a step of the plan deletes a fact.
func (h *RelaxedPlan) Deletes(f ground.Fact) bool {
	return slices.ContainsFunc(h.effects, func(e timedEffect) bool {
		always := ground.Effect(h.task.ActionOf(e.effect))
		return slices.Contains(h.task.Delete(e.effect), f) || always != e.effect && slices.Contains(h.task.Delete(always), f)
	})
}
