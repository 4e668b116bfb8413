package analysis

import (
	"iter"
	"slices"

	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// noEffect stands where a search for an effect found none.
const noEffect ground.Effect = -1

// effectWork is the work of looking at one effect, which is seldom in the cache.
const effectWork = 4

// reducedActions is O*: the effects that delete no kept goal and need no fact of the false set.
// It is never listed. Each question looks only at the adders of the facts that it is about.
//
// Once the meter has stopped, the answers are arbitrary and quick.
type reducedActions struct {
	task  *ground.Task
	meter *limit.Meter
	work  int // not yet counted on the meter

	kept, falseSet factSet
	// What hasAdder has found out since the last call of forget.
	added, notAdded factSet

	deletes []ground.Fact // storage for impliedDeletes
}

func newReducedActions(task *ground.Task) *reducedActions {
	return &reducedActions{
		task: task,
		kept: newFactSet(task), falseSet: newFactSet(task),
		added: newFactSet(task), notAdded: newFactSet(task),
	}
}

// reset makes it the set of all effects: nothing is kept, and nothing is false.
func (r *reducedActions) reset(meter *limit.Meter) {
	r.meter = meter
	r.kept.clear()
	r.falseSet.clear()
	r.forget()
}

// forget must be called for answers to reflect a change of the false set.
func (r *reducedActions) forget() {
	r.added.clear()
	r.notAdded.clear()
}

// spend counts work, and reports whether to go on.
func (r *reducedActions) spend(work int) bool {
	work, r.work = work+r.work, 0
	return r.meter.Spend(work) == nil
}

func (r *reducedActions) needsFalseFact(e ground.Effect) bool {
	condition, precondition := inspect.Needs(r.task, e)
	return r.falseSet.hasAny(condition) || r.falseSet.hasAny(precondition)
}

func (r *reducedActions) deletesKeptGoal(e ground.Effect) bool {
	return r.kept.hasAny(r.impliedDeletes(e))
}

// impliedDeletes is D_i(o) of Definition 17: the facts that are false whenever an effect has fired.
// The list is ascending, and valid until the next call.
func (r *reducedActions) impliedDeletes(e ground.Effect) []ground.Fact {
	action := r.task.ActionOf(e)
	unconditional := ground.Effect(action)
	first, end := r.task.ConditionalEffects(action)
	if first == end {
		return r.task.Delete(e)
	}
	deletes := r.deletes[:0]
	deletes = append(deletes, r.task.Delete(unconditional)...)
	if e != unconditional {
		for other := range r.mayFireWith(e) {
			if r.work += 2; isSubset(r.task.Condition(other), r.task.Condition(e)) {
				deletes = append(deletes, r.task.Delete(other)...)
			}
		}
		slices.Sort(deletes)
	}
	r.spend(2 + effectWork*len(deletes))
	// An atom that another effect may add is not surely deleted, because the add wins.
	r.deletes = slices.DeleteFunc(slices.Compact(deletes), func(f ground.Fact) bool {
		return !r.task.IsNegation(f) && mayAdd(r.task, action, f)
	})
	return r.deletes
}

// manyEffects is the number of conditional effects past which those of one action are not compared in all pairs.
const manyEffects = 256

// mayFireWith iterates over the conditional effects of an action that may need no more than one of them does. Among
// very many it finds only those that share a need which is not common to very many, so fewer deletes are implied.
func (r *reducedActions) mayFireWith(e ground.Effect) iter.Seq[ground.Effect] {
	first, end := r.task.ConditionalEffects(r.task.ActionOf(e))
	return func(yield func(ground.Effect) bool) {
		if end-first <= manyEffects {
			for other := first; other < end && yield(other); {
				other++
			}
			return
		}
		goOn := yield(e)
		for _, f := range r.task.Condition(e) {
			sharing := between(r.task.Requirers(f), first, end)
			for i := 0; goOn && i < len(sharing) && len(sharing) <= manyEffects; i++ {
				goOn = yield(sharing[i])
			}
		}
	}
}

// mayAdd reports whether some effect of an action adds a fact.
func mayAdd(task *ground.Task, a ground.Action, f ground.Fact) bool {
	first, end := task.ConditionalEffects(a)
	return contains(task.Add(ground.Effect(a)), f) || first < end && len(between(task.Adders(f), first, end)) > 0
}

// between returns those of some ascending effects that lie in a range, end excluded.
func between(effects []ground.Effect, first, end ground.Effect) []ground.Effect {
	from, _ := slices.BinarySearch(effects, first)
	to, _ := slices.BinarySearch(effects, end)
	return effects[from:to]
}

// adder returns the first effect in the set that adds a fact, or noEffect.
func (r *reducedActions) adder(f ground.Fact) ground.Effect {
	for _, e := range r.task.Adders(f) {
		r.work += effectWork
		if !r.needsFalseFact(e) && !r.deletesKeptGoal(e) {
			return e
		}
	}
	return noEffect
}

// isGiven reports whether a condition counts as met without an adder, unless it is in the false
// set. The paper knows neither derived facts nor negations. A negation that nothing adds holds from
// the start; to ask for its adder would order each goal that needs it before all others.
func (r *reducedActions) isGiven(f ground.Fact) bool {
	return r.task.IsDerived(f) || r.task.IsNegation(f) && len(r.task.Adders(f)) == 0
}

// hasAdder reports whether a fact is given, or an effect in the set adds it.
func (r *reducedActions) hasAdder(f ground.Fact) bool {
	switch {
	case r.added.has(f) || r.isGiven(f):
		return true
	case r.notAdded.has(f):
		return false
	case r.adder(f) == noEffect:
		r.notAdded.add(f)
		return false
	}
	r.added.add(f)
	return true
}

// firstWithoutAdder returns the first of the facts that no effect in the set adds, or NoFact.
func (r *reducedActions) firstWithoutAdder(facts []ground.Fact) ground.Fact {
	for _, f := range facts {
		if !r.hasAdder(f) {
			return f
		}
	}
	return ground.NoFact
}

// possibleAchiever returns the first effect that makes a fact possibly achievable, or noEffect.
func (r *reducedActions) possibleAchiever(f ground.Fact) ground.Effect {
	for _, e := range r.task.Adders(f) {
		if !r.spend(effectWork) {
			break
		}
		condition, precondition := inspect.Needs(r.task, e)
		if !r.falseSet.hasAny(condition) && !r.falseSet.hasAny(precondition) &&
			r.firstWithoutAdder(condition) == ground.NoFact &&
			r.firstWithoutAdder(precondition) == ground.NoFact && !r.deletesKeptGoal(e) {
			return e
		}
	}
	return noEffect
}

// possiblyAchievable is Definitions 12 and 18: an effect in the set adds the fact, and all that it
// needs is added by effects in the set.
func (r *reducedActions) possiblyAchievable(f ground.Fact) bool {
	return r.possibleAchiever(f) != noEffect
}
