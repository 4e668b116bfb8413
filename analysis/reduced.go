package analysis

import (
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
		for other := first; other < end; other++ {
			if isSubset(r.task.Condition(other), r.task.Condition(e)) {
				deletes = append(deletes, r.task.Delete(other)...)
			}
		}
		slices.Sort(deletes)
	}
	r.spend(int(end-first) * (2 + len(deletes)))
	// An atom that another effect may add is not surely deleted, because the add wins.
	r.deletes = slices.DeleteFunc(slices.Compact(deletes), func(f ground.Fact) bool {
		return !r.task.IsNegation(f) && mayAdd(r.task, action, f)
	})
	return r.deletes
}

// mayAdd reports whether some effect of an action adds a fact.
func mayAdd(task *ground.Task, a ground.Action, f ground.Fact) bool {
	for e := range inspect.Effects(task, a) {
		if contains(task.Add(e), f) {
			return true
		}
	}
	return false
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
