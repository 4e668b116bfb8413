package liftedorder

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// reducedActions is O*: the effects that delete no kept goal and need no literal of the false set.
type reducedActions struct {
	state *lifted.State
	meter *limit.Meter

	marks  []mark // by literal
	marked []lifted.Literal

	recording bool
	mentioned []lifted.Literal // those whose marks were read while recording

	deletes, common []lifted.Literal // scratch
	arguments       []lifted.Object  // likewise
}

type mark uint8

const (
	isKept mark = 1 << iota
	isFalse
)

func (r *reducedActions) reset() {
	for _, l := range r.marked {
		r.marks[l] = 0
	}
	r.marked = r.marked[:0]
}

func (r *reducedActions) mark(l lifted.Literal, m mark) {
	if int(l) >= len(r.marks) {
		r.marks = append(r.marks, make([]mark, 2*int(l)+1-len(r.marks))...)
	}
	if r.marks[l] == 0 {
		r.marked = append(r.marked, l)
	}
	r.marks[l] |= m
}

func (r *reducedActions) has(l lifted.Literal, m mark) bool {
	if r.recording {
		r.mentioned = append(r.mentioned, l)
	}
	return int(l) < len(r.marks) && r.marks[l]&m != 0
}

// A need is an atom that a way wants true, or false.
type need struct {
	pattern *lifted.Pattern // nil for no need
	value   bool
}

// firstNeed returns the first need of a way that can change, and that passes a test.
func (r *reducedActions) firstNeed(way lifted.Way, test func(lifted.Way, need) bool) need {
	task := r.state.Task()
	for _, condition := range way.Conditions() {
		for i := range condition.Present {
			if n := (need{&condition.Present[i], true}); !task.IsStatic(n.pattern.Predicate()) && test(way, n) {
				return n
			}
		}
		for i := range condition.Absent {
			if n := (need{&condition.Absent[i], false}); !task.IsStatic(n.pattern.Predicate()) && test(way, n) {
				return n
			}
		}
	}
	return need{}
}

func (r *reducedActions) isInFalseSet(way lifted.Way, n need) bool {
	atom := r.state.Instantiate(n.pattern, way.Binding)
	return atom != lifted.NoAtom && r.has(atom.Literal(n.value), isFalse)
}

// impliedDeletes is D_i(o) of Definition 17: the literals that a way surely makes false. The list is valid
// until the next call.
func (r *reducedActions) impliedDeletes(way lifted.Way) []lifted.Literal {
	r.deletes = r.deletes[:0]
	always := &way.Schema.Effects[0]
	for effect := way.Effect; ; effect = always {
		for i := range effect.Delete {
			p := &effect.Delete[i]
			if atom := r.state.Instantiate(p, way.Binding); atom != lifted.NoAtom && !mayAdd(way, p) {
				r.deletes = append(r.deletes, atom.Literal(true))
			}
		}
		for i := range effect.Add {
			if p := &effect.Add[i]; r.state.Task().IsNegated(p.Predicate()) && !way.Among(way.Schema.Precondition.Present, p) {
				if atom := r.state.Instantiate(p, way.Binding); atom != lifted.NoAtom {
					r.deletes = append(r.deletes, atom.Literal(false))
				}
			}
		}
		if effect == always {
			return r.deletes
		}
	}
}

func mayAdd(way lifted.Way, p *lifted.Pattern) bool {
	for i := range way.Schema.Effects {
		if way.Among(way.Schema.Effects[i].Add, p) {
			return true
		}
	}
	return false
}

func (r *reducedActions) deletesKeptGoal(way lifted.Way) bool {
	return slices.ContainsFunc(r.impliedDeletes(way), func(l lifted.Literal) bool { return r.has(l, isKept) })
}

// alwaysDeletedWith is F_DA of Equation 3: the literals that every way to a goal deletes.
func (r *reducedActions) alwaysDeletedWith(goal lifted.Literal) []lifted.Literal {
	r.common = r.common[:0]
	r.state.EachWayTo(goal, func(way lifted.Way) bool {
		if deletes := r.impliedDeletes(way); len(r.common) == 0 {
			r.common = append(r.common, deletes...)
		} else {
			r.common = slices.DeleteFunc(r.common, func(l lifted.Literal) bool { return !slices.Contains(deletes, l) })
		}
		return len(r.common) > 0
	})
	return r.common
}

func (r *reducedActions) isLeftOut(way lifted.Way) bool {
	return r.firstNeed(way, r.isInFalseSet).pattern != nil || r.deletesKeptGoal(way)
}

// lacksAdder reports whether no effect in the set meets a need. As in a ground task, what never changes
// needs no adder, and nor does a negation that has none at all.
func (r *reducedActions) lacksAdder(way lifted.Way, n need) bool {
	r.arguments, _ = n.pattern.AppendArguments(r.arguments[:0], way.Binding)
	anyAdder := false
	if !r.state.EachWay(n.pattern.Predicate(), r.arguments, n.value, func(adder lifted.Way) bool {
		anyAdder = true
		return r.isLeftOut(adder)
	}) {
		return false
	}
	if !anyAdder && !n.value {
		return false
	}
	if holds, complete := r.state.Test(n.pattern, way.Binding); complete && holds != n.value {
		return true
	}
	return !r.state.EachWay(n.pattern.Predicate(), r.arguments, !n.value, func(lifted.Way) bool { return false })
}

// possiblyAchievable is Definitions 12 and 18: an effect in the set adds the literal, and all that it
// needs is added by effects in the set.
func (r *reducedActions) possiblyAchievable(l lifted.Literal) bool {
	if !l.Value() && r.state.Task().IsDerived(r.state.Predicate(l.Atom())) {
		return true // no effect deletes such an atom, but many may take its reasons away
	}
	return !r.state.EachWayTo(l, func(way lifted.Way) bool {
		return r.isLeftOut(way) || r.firstNeed(way, r.lacksAdder).pattern != nil
	})
}
