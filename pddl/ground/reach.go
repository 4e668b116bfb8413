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

// reacher counts down the unmet conditions of each effect and rule.
type reacher struct {
	reach
	task *Task

	unmet       []int32 // by effect; a conditional one also waits for its action
	unmetInRule []int32
	queue       []Fact
	ready       bitset.Worklist
}

// reachable takes the negation of a derived fact for reachable.
func (t *Task) reachable(meter *limit.Meter) (reach, error) {
	r := reacher{
		reach: reach{t.initial.Clone().facts, bitset.New(t.NumEffects()), bitset.New(t.NumFacts())},
		task:  t, unmet: make([]int32, t.NumEffects()), unmetInRule: t.NewSimulator().bodySizes,
		ready: bitset.NewWorklist(t.NumEffects()),
	}
	for f := t.firstDerivedNegation; f < t.firstDerived; f++ {
		r.facts.Add(int(f))
	}
	r.queue = bitset.AppendMembers(r.queue, r.facts)
	for e := range Effect(t.NumEffects()) {
		if r.unmet[e] = int32(len(t.Condition(e))) + 1; int(e) < t.numActions {
			r.meet(e)
		}
	}
	for len(r.queue) > 0 || r.ready.Len() > 0 {
		for next := 0; next < len(r.queue); next++ { //nolint:intrange // the queue grows
			r.follow(r.queue[next])
		}
		r.queue = r.queue[:0]
		for e := range r.ready.Drain {
			if r.fire(Effect(e)); meter.Spend(16) != nil {
				return r.reach, meter.Err()
			}
		}
	}
	return r.reach, nil
}

func (r *reacher) meet(e Effect) {
	if r.unmet[e]--; r.unmet[e] == 0 {
		r.ready.Push(int(e))
	}
}

func (r *reacher) add(f Fact) {
	if r.facts.Insert(int(f)) {
		r.queue = append(r.queue, f)
	}
}

func (r *reacher) follow(f Fact) {
	t := r.task
	for _, e := range t.Requirers(f) {
		r.meet(e)
	}
	if t.NumRules() == 0 {
		return
	}
	for _, rule := range t.rulesReading().At(int(f)) {
		if r.unmetInRule[rule]--; r.unmetInRule[rule] == 0 {
			r.add(t.heads[rule])
		}
	}
}

func (r *reacher) fire(e Effect) {
	t := r.task
	r.effects.Add(int(e))
	for _, f := range t.Add(e) {
		r.add(f)
	}
	bitset.AddAll(r.deleted, t.Delete(e))
	if int(e) < t.numActions {
		for conditional, end := t.ConditionalEffects(Action(e)); conditional < end; conditional++ {
			r.meet(conditional)
		}
	}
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
