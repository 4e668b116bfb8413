package lazy

import (
	"math"
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// kept is the literals that have been reached, and that every later subtask must leave true.
type kept struct {
	*Agenda
	isKept  packed.Array[lifted.Literal, bool]
	isHeld  packed.Array[lifted.Literal, bool] // it is kept only for a while, for a later goal that may use it up
	history []lifted.Literal                   // each has been added or removed

	negations, derived watchlist
	// A kept derived literal was true for some reasons. Those are spared too, though a subtask may replace them.
	reasons map[lifted.Literal][]lifted.Literal
	uses    packed.Array[lifted.Literal, int32] // how many kept literals each is a reason for
}

func newKept(a *Agenda) *kept {
	return &kept{Agenda: a, negations: watchlist{state: a.state}, derived: watchlist{state: a.state}, reasons: map[lifted.Literal][]lifted.Literal{}}
}

func (k *kept) has(l lifted.Literal) bool { return k.isKept.Get(l) }

func (k *kept) isProtected(l lifted.Literal) bool { return k.isKept.Get(l) || k.uses.Get(l) > 0 }

// isSettled reports whether the later goals must do without undoing a literal.
func (k *kept) isSettled(l lifted.Literal) bool { return k.isProtected(l) && !k.isHeld.Get(l) }

// flip adds or removes a literal.
func (k *kept) flip(l lifted.Literal) {
	isKept := !k.has(l)
	switch *k.isKept.At(l) = isKept; {
	case k.isDerived(l) && isKept:
		k.derived.add(l, math.MaxInt)
		if k.reasons[l] = nil; !k.isHeld.Get(l) {
			k.reasons[l] = k.basicReasons(l)
		}
		for _, reason := range k.reasons[l] {
			*k.uses.At(reason)++
		}
	case k.isDerived(l):
		for _, reason := range k.reasons[l] {
			k.uses[reason]--
		}
	case !l.Value():
		k.negations.add(l, 1)
	}
}

// maxReasons bounds how far the reasons for a derived literal are followed.
const maxReasons = 32

func (k *kept) basicReasons(l lifted.Literal) []lifted.Literal {
	reasons := []lifted.Literal{l}
	for next := 0; next < len(reasons) && next < maxReasons; next++ { // the list grows
		if k.isDerived(reasons[next]) {
			reasons = k.state.AppendReasons(reasons, reasons[next].Atom())
		}
	}
	return slices.DeleteFunc(reasons, k.isDerived)
}

// appendAbout appends the kept literals that are about the objects of an excerpt, and are not among its atoms.
func (k *kept) appendAbout(list []lifted.Literal, x *lifted.Excerpt) []lifted.Literal {
	first := len(list)
	k.negations.eachAbout(x.Objects(), func(l lifted.Literal) {
		if k.has(l) && x.HasAll(k.state.Arguments(l.Atom())) {
			list = append(list, l)
		}
	})
	k.derived.eachAbout(x.Objects(), func(l lifted.Literal) {
		if k.has(l) && x.HasAll(k.state.Arguments(l.Atom())) && !slices.Contains(list[first:], l) {
			list = append(list, l)
		}
	})
	return list
}

// appendBroken appends the kept literals that are false, and that some changes have touched.
func (k *kept) appendBroken(list, changes []lifted.Literal) []lifted.Literal {
	note := func(l lifted.Literal) {
		if k.has(l) && !k.state.Holds(l) && !slices.Contains(list, l) {
			list = append(list, l)
		}
	}
	for _, l := range changes {
		note(l)
		note(l.Not())
	}
	k.derived.eachNear(changes, note)
	return list
}
