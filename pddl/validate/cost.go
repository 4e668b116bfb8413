package validate

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/cairn-planner/cairn/internal/ticks"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

func (r *replay) pay(cost model.Cost, binding []model.ObjectID) {
	if cost.Function == model.NoFunction {
		r.cost.add(cost.Number)
		return
	}
	function := &r.task.Functions[cost.Function]
	if r.functions[cost.Function] == nil {
		table := newTupleTable(len(function.Parameters), len(function.Values))
		for i := 0; i < len(function.Values) && !r.stopped(8); i++ {
			table.intern(function.Arguments.At(i))
		}
		r.functions[cost.Function] = &table
	}
	arguments := r.ground(cost.Terms, binding)
	if id := r.functions[cost.Function].find(arguments); id != noTuple {
		r.cost.add(function.Values[id])
	} else if r.undefinedCost == "" {
		r.undefinedCost = r.task.Call(function.Name, arguments)
	}
}

// decimalSum adds numbers exactly as they were written, so that 0.1 and 0.2 make 0.3. It may be copied.
type decimalSum struct {
	whole float64  // as much as can be added without a fraction
	rest  *big.Rat // nil for 0; never changed in place
}

func (s *decimalSum) add(x float64) {
	if ticks.IsWhole(x) && ticks.IsWhole(s.whole+x) {
		s.whole += x
	} else {
		s.rest = new(big.Rat).Add(cmp.Or(s.rest, new(big.Rat)), ticks.Decimal(x))
	}
}

// value rounds a sum with too many digits down, so that it is true to say that the plan costs no less.
func (s *decimalSum) value() float64 {
	if s.rest == nil {
		return s.whole
	}
	return ticks.Floor(new(big.Rat).Add(s.rest, ticks.Decimal(s.whole)))
}

// allCostOne reports whether the text of a task gives every action the cost 1.
func allCostOne(task *model.Task) bool {
	for i := range task.Actions {
		effect := &task.Actions[i].Effect
		var sum decimalSum
		for _, cost := range effect.Costs {
			amount := cost.Number
			if cost.Function != model.NoFunction {
				values := task.Functions[cost.Function].Values
				if len(values) == 0 || slices.Min(values) != slices.Max(values) {
					return false
				}
				amount = values[0]
			}
			sum.add(amount)
		}
		if sum.value() != 1 || slices.ContainsFunc(effect.Nested, hasCost) {
			return false
		}
	}
	return true
}

func hasCost(e model.Effect) bool { return len(e.Costs) > 0 || slices.ContainsFunc(e.Nested, hasCost) }
