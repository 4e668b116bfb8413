package ground

import (
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
)

// reach is what can become true, and what can happen, when deletes are ignored.
type reach struct {
	facts, effects bitset.Set
	deleted        bitset.Set // facts that a reachable effect deletes
}

// reachable counts the unmet conditions of each effect and rule. It takes the negation of a derived
// fact for reachable.
func (t *Task) reachable(meter *limit.Meter) (reach, error) {
	r := reach{t.initial.Clone().facts, bitset.New(t.NumEffects()), bitset.New(t.NumFacts())}
	for f := t.firstDerivedNegation; f < t.firstDerived; f++ {
		r.facts.Add(int(f))
	}
	queue := bitset.AppendMembers(make([]Fact, 0, t.NumFacts()), r.facts)
	push := func(f Fact) {
		if r.facts.Insert(int(f)) {
			queue = append(queue, f)
		}
	}
	met := make([]int32, t.NumEffects()) // a conditional effect also counts its action
	var meet func(e Effect)
	fire := func(e Effect) {
		r.effects.Add(int(e))
		for _, f := range t.Add(e) {
			push(f)
		}
		for _, f := range t.Delete(e) {
			r.deleted.Add(int(f))
		}
		if int(e) < t.numActions {
			for first, end := t.ConditionalEffects(Action(e)); first < end; first++ {
				meet(first)
			}
		}
	}
	meet = func(e Effect) {
		needs := len(t.Condition(e))
		if int(e) >= t.numActions {
			needs++
		}
		if met[e]++; int(met[e]) == needs {
			fire(e)
		}
	}
	for a := range Action(t.numActions) {
		if len(t.Precondition(a)) == 0 {
			fire(Effect(a))
		}
	}
	metInRule := make([]int32, t.NumRules())
	for next := 0; next < len(queue); next++ {
		requirers := t.Requirers(queue[next])
		for _, e := range requirers {
			meet(e)
		}
		if t.NumRules() > 0 {
			for _, rule := range t.rulesReading().At(int(queue[next])) {
				if metInRule[rule]++; int(metInRule[rule]) == len(t.bodies.At(int(rule))) {
					push(t.heads[rule])
				}
			}
		}
		if err := meter.Spend(1 + 4*len(requirers)); err != nil {
			return r, err
		}
	}
	return r, nil
}

// constant returns alwaysTrue or alwaysFalse for a fact that cannot change, and else the fact.
func (t *Task) constant(f Fact, r *reach) Fact {
	opposite := t.Opposite(f)
	switch {
	case !r.facts.Has(int(f)):
		return alwaysFalse
	case opposite != NoFact && !r.facts.Has(int(opposite)):
		return alwaysTrue
	case !t.IsDerived(f) && t.initial.Holds(f) && !r.deleted.Has(int(f)):
		return alwaysTrue
	}
	return f
}
