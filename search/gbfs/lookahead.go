package gbfs

import (
	"slices"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// lookahead turns as much of a relaxed plan as it can into real steps (Vidal, 2004). Where no step
// of the plan applies, it takes another action that adds what one of them would.
//
// A leap undoes no goal. The relaxed plan does not see that harm, and leaps that undo each other's work make
// plans several times too long. Where a goal has to give way, the search takes that step.
type lookahead struct {
	task *ground.Task
	from ground.State // where the leap began
	goal bitset.Set

	remaining []ground.Effect
	ready     []int   // the places in remaining whose effects apply now
	wanted    []int32 // by fact: how many remaining effects need it, a goal counting as one
	urgent    []int32 // by fact: the same for the ready effects; zero between calls
	work      int
}

func newLookahead(task *ground.Task, goal []ground.Fact) *lookahead {
	l := &lookahead{task: task, from: task.Initial(), wanted: make([]int32, task.NumFacts()), urgent: make([]int32, task.NumFacts())}
	l.goal = bitset.Of(task.NumFacts(), goal)
	for _, f := range goal {
		l.wanted[f]++
	}
	// A fact that a rule reads may be what the plan is after.
	for r := range ground.Rule(task.NumRules()) {
		_, body := task.Rule(r)
		for _, f := range body {
			l.wanted[f]++
		}
	}
	return l
}

func (l *lookahead) start(from ground.State, plan *heuristic.RelaxedPlan) {
	l.from.CopyFrom(from)
	for _, e := range l.remaining {
		l.count(l.wanted, e, -1)
	}
	l.remaining = plan.AppendEffects(l.remaining[:0])
	for _, e := range l.remaining {
		l.count(l.wanted, e, +1)
	}
	l.work += 20 * len(l.remaining)
}

func (l *lookahead) takeWork() (work int) {
	work, l.work = l.work, 0
	return work
}

// next returns the action to apply in a state, if any is left.
func (l *lookahead) next(state ground.State) (ground.Action, bool) {
	l.work += 50 + 3*len(l.remaining)
	l.ready = l.ready[:0]
	for i, e := range l.remaining {
		if l.mayTake(e, state) && l.isUseful(e, state) {
			l.ready = append(l.ready, i)
		}
	}
	if len(l.ready) > 0 {
		place := l.leastHarmful()
		return l.take(place, l.remaining[place]), true
	}
	for i, e := range l.remaining {
		for _, f := range l.task.Add(e) {
			// The plan took what held at the start for granted, so no effect is in it for that.
			if l.wanted[f] == 0 || state.Holds(f) || l.from.Holds(f) {
				continue
			}
			l.work += 3 * len(l.task.Adders(f))
			for _, other := range l.task.Adders(f) {
				if l.mayTake(other, state) {
					return l.take(i, other), true
				}
			}
		}
	}
	return 0, false
}

// leastHarmful returns the first ready effect that deletes nothing which another one needs, or else
// the first.
func (l *lookahead) leastHarmful() int {
	for _, i := range l.ready {
		l.count(l.urgent, l.remaining[i], +1)
	}
	best := l.ready[0]
	for _, i := range l.ready {
		e := l.remaining[i]
		l.count(l.urgent, e, -1)
		harms := slices.ContainsFunc(l.task.Delete(ground.Effect(l.task.ActionOf(e))), func(f ground.Fact) bool { return l.urgent[f] > 0 })
		if l.count(l.urgent, e, +1); !harms {
			best = i
			break
		}
	}
	for _, i := range l.ready {
		l.count(l.urgent, l.remaining[i], -1)
	}
	l.work += 16 * len(l.ready)
	return best
}

// take strikes an effect off the plan, and returns the action of the one that does its job.
func (l *lookahead) take(place int, by ground.Effect) ground.Action {
	l.count(l.wanted, l.remaining[place], -1)
	l.remaining = slices.Delete(l.remaining, place, place+1)
	return l.task.ActionOf(by)
}

func (l *lookahead) mayTake(e ground.Effect, state ground.State) bool {
	undoes := func(f ground.Fact) bool { return l.goal.Has(int(f)) && state.Holds(f) }
	return l.applies(e, state) && !slices.ContainsFunc(l.task.Delete(ground.Effect(l.task.ActionOf(e))), undoes)
}

func (l *lookahead) applies(e ground.Effect, state ground.State) bool {
	condition, precondition := inspect.Needs(l.task, e)
	return state.HoldsAll(condition) && state.HoldsAll(precondition)
}

func (l *lookahead) isUseful(e ground.Effect, state ground.State) bool {
	return slices.ContainsFunc(l.task.Add(e), func(f ground.Fact) bool { return l.wanted[f] > 0 && !state.Holds(f) })
}

func (l *lookahead) count(counts []int32, e ground.Effect, change int32) {
	condition, precondition := inspect.Needs(l.task, e)
	for _, f := range condition {
		counts[f] += change
	}
	for _, f := range precondition {
		counts[f] += change
	}
}
