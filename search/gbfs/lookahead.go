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

	plan                 []ground.Effect
	following, preceding []int32 // link the places of the effects that remain, in a ring through len(plan)
	placeOf              []int32 // by effect: its place plus one, while it remains
	window               int     // how many effects one step looks at, as long as one of them is ready

	ready  []int32 // the places of the effects that apply now
	wanted []int32 // by fact: how many remaining effects need it, a goal counting as one
	urgent []int32 // by fact: the same for the ready effects; zero between calls
	work   int
}

func newLookahead(task *ground.Task, goal []ground.Fact) *lookahead {
	l := &lookahead{task: task, from: task.Initial(), wanted: make([]int32, task.NumFacts()), urgent: make([]int32, task.NumFacts())}
	l.goal, l.placeOf = bitset.Of(task.NumFacts(), goal), make([]int32, task.NumEffects())
	l.following = []int32{0}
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

// A step looks at leastWindow effects, plus its share of sharedWindow. So the work is linear in a long plan, and one of
// up to a thousand effects is seen whole.
const leastWindow, sharedWindow = 16, 1 << 20

func (l *lookahead) start(from ground.State, plan *heuristic.RelaxedPlan) {
	l.from.CopyFrom(from)
	for place := range l.places {
		l.strike(place)
	}
	l.plan = plan.AppendEffects(l.plan[:0])
	l.window = leastWindow + sharedWindow/(1+len(l.plan))
	l.following, l.preceding = l.following[:0], append(l.preceding[:0], int32(len(l.plan)))
	for place, e := range l.plan {
		l.count(l.wanted, e, +1)
		l.placeOf[e], l.following, l.preceding = int32(place)+1, append(l.following, int32(place)+1), append(l.preceding, int32(place))
	}
	l.following = append(l.following, 0)
	l.work += 20 * len(l.plan)
}

// places iterates over the places of the remaining effects, in the order of the plan.
func (l *lookahead) places(yield func(int32) bool) {
	end := int32(len(l.plan))
	for place := l.following[end]; place != end && yield(place); {
		place = l.following[place]
	}
}

func (l *lookahead) takeWork() (work int) {
	work, l.work = l.work, 0
	return work
}

// next returns the action to apply in a state, if any is left. The last step has changed at most the given facts.
func (l *lookahead) next(state ground.State, changed []ground.Fact) (ground.Action, bool) {
	if l.findReady(state, changed); len(l.ready) > 0 {
		place := l.leastHarmful()
		return l.strike(place), true
	}
	for place := range l.places {
		e := l.plan[place]
		for _, f := range l.task.Add(e) {
			// The plan took what held at the start for granted, so no effect is in it for that.
			if l.wanted[f] == 0 || state.Holds(f) || l.from.Holds(f) {
				continue
			}
			l.work += 3 * len(l.task.Adders(f))
			for _, other := range l.task.Adders(f) {
				if l.mayTake(other, state) {
					l.strike(place)
					return l.task.ActionOf(other), true
				}
			}
		}
	}
	return 0, false
}

// findReady looks at the first effects. In a long plan it also looks at those that the last step has helped, which may
// lie far ahead. It goes on past both only to find something that is ready.
func (l *lookahead) findReady(state ground.State, changed []ground.Fact) {
	l.ready, l.work = l.ready[:0], l.work+50
	consider := func(place int32) {
		if l.work += 3; l.mayTake(l.plan[place], state) && l.isUseful(l.plan[place], state) {
			l.ready = append(l.ready, place)
		}
	}
	seen := 0
	for place := range l.places {
		if seen == l.window {
			l.eachHelped(state, changed, place, consider)
		}
		if seen++; seen > l.window && len(l.ready) > 0 {
			break
		}
		consider(place)
	}
	slices.Sort(l.ready)
	l.ready = slices.Compact(l.ready)
}

// eachHelped visits the places, from some first one on, of the effects that need one of the changed facts that are
// now true. It passes over a fact that very many need, which says nothing about where to look.
func (l *lookahead) eachHelped(state ground.State, changed []ground.Fact, first int32, visit func(place int32)) {
	for _, f := range changed {
		if readers := l.task.Requirers(f); state.Holds(f) && len(readers) <= l.window {
			l.work += len(readers)
			for _, e := range readers {
				if l.placeOf[e] > first {
					visit(l.placeOf[e] - 1)
				}
			}
		}
	}
}

// leastHarmful returns the first ready effect that deletes nothing which another one needs, or else
// the first.
func (l *lookahead) leastHarmful() int32 {
	for _, i := range l.ready {
		l.count(l.urgent, l.plan[i], +1)
	}
	best := l.ready[0]
	for _, i := range l.ready {
		e := l.plan[i]
		l.count(l.urgent, e, -1)
		harms := slices.ContainsFunc(l.task.Delete(ground.Effect(l.task.ActionOf(e))), func(f ground.Fact) bool { return l.urgent[f] > 0 })
		if l.count(l.urgent, e, +1); !harms {
			best = i
			break
		}
	}
	for _, i := range l.ready {
		l.count(l.urgent, l.plan[i], -1)
	}
	l.work += 16 * len(l.ready)
	return best
}

// strike takes an effect off the plan, and returns its action.
func (l *lookahead) strike(place int32) ground.Action {
	e := l.plan[place]
	l.count(l.wanted, e, -1)
	l.placeOf[e] = 0
	l.following[l.preceding[place]], l.preceding[l.following[place]] = l.following[place], l.preceding[place]
	return l.task.ActionOf(e)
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
