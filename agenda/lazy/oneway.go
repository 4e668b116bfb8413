package lazy

import (
	"slices"

	"github.com/cairn-planner/cairn/agenda/lazy/internal/backchain"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// oneWay learns which predicates only ever move on, like a boat that drifts or a clock that ticks. It judges each
// by the first step that replaces one of its atoms with another.
type oneWay struct {
	*needs
	verdicts map[lifted.Predicate]bool
	isAny    bool

	trail  *trail
	leftAt packed.Array[lifted.Literal, int32] // a place among the trail's changes, which may be out of date
}

func (w *oneWay) Has(l lifted.Literal) bool {
	return w.isAny && l.Value() && w.verdicts[w.state.Predicate(l.Atom())]
}

func (w *oneWay) IsPast(l lifted.Literal) bool {
	place := int(w.leftAt.Get(l))
	return w.isAny && place < len(w.trail.changes) && w.trail.changes[place] == l.Not() && w.Has(l)
}

func (w *oneWay) Excludes(a, b lifted.Literal) bool { return w.mutexes.Exclude(a.Atom(), b.Atom()) }

// learn looks at the changes of the last steps, and reports whether they show another predicate to be one-way.
func (w *oneWay) learn(chainer *backchain.Chainer, changes []lifted.Literal) (isNew bool) {
	for i, left := range changes {
		if w.Has(left.Not()) {
			*w.leftAt.At(left.Not()) = int32(len(w.trail.changes) - len(changes) + i)
		}
		p := w.state.Predicate(left.Atom())
		if _, isKnown := w.verdicts[p]; isKnown || left.Value() || !w.state.Holds(left) {
			continue
		}
		replaces := func(l lifted.Literal) bool {
			return l.Value() && w.state.Predicate(l.Atom()) == p && w.state.Holds(l) && w.mutexes.Exclude(l.Atom(), left.Atom())
		}
		if !slices.ContainsFunc(changes[i:min(i+nearChanges, len(changes))], replaces) {
			continue
		}
		chainer.Forget()
		w.verdicts[p] = chainer.Find(backchain.Query{Goal: left.Not(), Budget: repairBudget, Patience: repairPatience}) == backchain.Impossible
		isNew = isNew || w.verdicts[p]
	}
	w.isAny = w.isAny || isNew
	return isNew
}

// nearChanges is more than the changes that a step usually makes.
const nearChanges = 16
