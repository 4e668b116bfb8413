package validate

import (
	"math"
	"slices"
	"strconv"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// scopedEffect is a nested effect with the query for the bindings under which it happens.
type scopedEffect struct {
	effect *model.Effect
	query  *query
	nested []*scopedEffect
}

func (r *replay) nestedEffects(action *model.Action) []*scopedEffect {
	if len(action.Effect.Nested) == 0 {
		return nil
	}
	if r.effects[action] == nil {
		r.effects[action] = r.appendScoped(nil, action.Effect.Nested, query{})
	}
	return r.effects[action]
}

// appendScoped prepares effects that inherit the variables and conjuncts of an outer query. A
// "forall" that changes nothing itself hands its query inwards, where conditions can narrow it.
func (r *replay) appendScoped(scoped []*scopedEffect, effects []model.Effect, outer query) []*scopedEffect {
	const mostInherited = 32 // keeps the copying linear
	for i := range effects {
		e := &effects[i]
		q := query{variables: slices.Concat(outer.variables, e.Variables), conjuncts: slices.Clone(outer.conjuncts)}
		r.require(&q, literal{&e.Condition, true})
		if len(e.Add)+len(e.Delete)+len(e.Costs) == 0 && len(q.variables) > 0 && len(q.variables)+len(q.conjuncts) <= mostInherited {
			scoped = r.appendScoped(scoped, e.Nested, q)
		} else {
			scoped = append(scoped, &scopedEffect{e, r.link(&q), r.appendScoped(nil, e.Nested, query{})})
		}
	}
	return scoped
}

func (r *replay) collectNested(effects []*scopedEffect, binding []model.ObjectID) {
	for _, e := range effects {
		r.join(e.query, binding, func() bool {
			r.collectChanges(e.effect, binding)
			r.collectNested(e.nested, binding)
			return false
		})
	}
}

// collectChanges notes the changes of an effect that happens, but not those nested in it.
func (r *replay) collectChanges(e *model.Effect, binding []model.ObjectID) {
	for _, atom := range e.Add {
		rel := r.relation(atom.Predicate)
		r.adds = append(r.adds, groundAtom{rel, rel.intern(r.ground(atom.Terms, binding))})
	}
	for _, atom := range e.Delete {
		rel := r.relation(atom.Predicate)
		if id := rel.tuples.find(r.ground(atom.Terms, binding)); id != noTuple {
			r.deletes = append(r.deletes, groundAtom{rel, id})
		}
	}
	for _, cost := range e.Costs {
		r.pay(cost, binding)
	}
}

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

// decimalSum adds numbers that were written as decimals, so that 0.1 and 0.2 make 0.3. Kahan's
// compensation keeps the error below the fifteenth digit, where it is rounded away.
type decimalSum struct{ sum, excess float64 }

func (s *decimalSum) add(x float64) {
	corrected := x - s.excess
	next := s.sum + corrected
	s.sum, s.excess = next, next-s.sum-corrected
}

func (s *decimalSum) value() float64 {
	if s.sum == math.Trunc(s.sum) {
		return s.sum
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(s.sum, 'g', 15, 64), 64)
	return rounded
}
