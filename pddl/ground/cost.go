package ground

import (
	"iter"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/internal/ticks"
)

// surcharges are the costs that depend on the state: each is paid where its condition holds.
type surcharges struct {
	conditions packed.Lists[Fact]
	amounts    []float64
}

func (s *surcharges) append(condition []Fact, amount float64) {
	s.conditions.Append(condition)
	s.amounts = append(s.amounts, amount)
}

func (s *surcharges) clear() {
	s.conditions.Clear()
	s.amounts = s.amounts[:0]
}

// Cost returns what an action costs in every state. A part that depends on the state is left out, so
// this is never more than [Task.CostIn].
func (t *Task) Cost(a Action) float64 {
	if t.costs == nil {
		return 1
	}
	return t.costs[a]
}

// CostIn returns what an action costs when it is applied in a state.
func (t *Task) CostIn(s State, a Action) float64 {
	cost := t.Cost(a)
	for i, end := t.surchargesOf(a); i < end; i++ {
		if s.HoldsAll(t.surcharges.conditions.At(i)) {
			cost += t.surcharges.amounts[i]
		}
	}
	return cost
}

// CostsDependOnState reports whether some action has a surcharge.
func (t *Task) CostsDependOnState() bool { return len(t.surcharges.amounts) > 0 }

// Surcharges iterates over what an action costs beyond [Task.Cost]: each amount is paid in the states
// that hold its condition.
func (t *Task) Surcharges(a Action) iter.Seq2[[]Fact, float64] {
	return func(yield func([]Fact, float64) bool) {
		for i, end := t.surchargesOf(a); i < end && yield(t.surcharges.conditions.At(i), t.surcharges.amounts[i]); {
			i++
		}
	}
}

// PlanCost returns what some steps cost, which must apply one after another from a state.
func (t *Task) PlanCost(start State, steps []Action) (cost float64) {
	if !t.CostsDependOnState() {
		for _, a := range steps {
			cost += t.Cost(a)
		}
		return cost
	}
	sim, state := t.NewSimulator(), start.Clone()
	for _, a := range steps {
		cost += t.CostIn(state, a)
		sim.Apply(state, a, state)
	}
	return cost
}

// surchargesOf returns the range of an action's surcharges, end excluded.
func (t *Task) surchargesOf(a Action) (first, end int) {
	if int(a) >= len(t.surchargeRanges) {
		return 0, 0
	}
	return int(t.surchargeRanges[a].first), int(t.surchargeRanges[a].end)
}

type surchargeRange struct{ first, end int32 }

// keepSurcharges gives the pending surcharges to the action being finished, and returns the sum of those
// that its precondition makes certain.
func (b *builder) keepSurcharges() (certain float64) {
	t := b.task
	first := len(t.surcharges.amounts)
	for i, amount := range b.pendingCosts.amounts {
		switch condition := subtract(sortedSet(b.pendingCosts.conditions.At(i)), b.precondition); {
		case len(condition) == 0:
			certain = ticks.Add(certain, amount)
		case !b.contradicts(condition, condition) && !b.contradicts(condition, b.precondition):
			t.surcharges.append(condition, amount)
		}
	}
	if end := len(t.surcharges.amounts); end > first {
		t.surchargeRanges = append(t.surchargeRanges, make([]surchargeRange, t.numActions-len(t.surchargeRanges))...)
		t.surchargeRanges = append(t.surchargeRanges, surchargeRange{int32(first), int32(end)})
	}
	return certain
}
