package lazy

import (
	"slices"

	"github.com/cairn-planner/cairn/agenda/lazy/internal/backchain"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// maxWidth is the most false needs that one step may have, and still be prepared in one subtask.
const maxWidth = 6

// A division is how to reach a literal whose relaxed plan is too large for one subtask. At most one list is set.
type division struct {
	// parts are the many needs of one step or rule. They become goals of their own.
	parts []lifted.Literal
	// stones are intermediate goals of one kind, each on the way to the next, like the blocks of a tower becoming clear.
	stones []lifted.Literal
}

func (d division) isEmpty() bool { return d.parts == nil && d.stones == nil }

func (d division) lastStone() lifted.Literal { return d.stones[len(d.stones)-1] }

// divide looks at the relaxed plan that the chainer has for a literal, from the top.
func (r *run) divide(target lifted.Literal, maySplit bool) (d division) {
	for support, path := range r.chainer.Plan(target) {
		if maySplit && (path.User() == nil || r.chainer.IsAction(support)) {
			d.parts = r.manyNeeds(support)
		}
		if d.parts == nil && r.isStone(support, path) {
			d.stones = append(d.stones, support.Literal)
		}
		if !d.isEmpty() {
			break
		}
	}
	for next := 0; next < len(d.stones); next++ { // the list grows
		for support, path := range r.chainer.Plan(d.stones[next]) {
			if r.excerpt.SameKind(d.stones[0], support.Literal) && r.isStone(support, path) {
				d.stones = append(d.stones, support.Literal)
				break
			}
		}
	}
	slices.Reverse(d.stones)
	return d
}

// manyNeeds returns the false needs of a support if there are many. For a derived need it takes what its rules need.
func (r *run) manyNeeds(support *backchain.Support) (parts []lifted.Literal) {
	if support.Steps <= maxWidth {
		return nil
	}
	isListed := map[lifted.Literal]bool{}
	for open := slices.Clip(support.Needs); len(open) > 0; open = open[1:] {
		below := r.chainer.Support(open[0])
		if r.meter.Charge(4); below == nil || isListed[open[0]] || r.isPursued.Get(open[0]) {
			continue
		}
		if isListed[open[0]] = true; r.chainer.IsAction(below) {
			parts = append(parts, open[0])
		} else {
			open = append(open, below.Needs...)
		}
	}
	if len(parts) <= maxWidth {
		return nil
	}
	return parts
}

// isStone reports whether a literal is on the way to another of its kind, and is more than a point on a journey.
func (r *run) isStone(support *backchain.Support, path backchain.Path) bool {
	if path.User() == nil || r.isOnJourney(support, path.User()) {
		return false
	}
	isOtherOfKind := func(l lifted.Literal) bool {
		return l != support.Literal && r.chainer.Support(l) != nil && r.excerpt.SameKind(l, support.Literal)
	}
	for above := range path.Users() {
		if r.meter.Charge(4 * len(above.Needs)); isOtherOfKind(above.Literal) || above != path.User() && slices.ContainsFunc(above.Needs, isOtherOfKind) {
			return true
		}
	}
	return false
}

// isOnJourney reports whether a support's step merely moves something on. Such progress does not last, so it is no use
// as an intermediate goal. Digging differs from travel in that each step also takes away something of its own.
func (r *run) isOnJourney(support, user *backchain.Support) bool {
	isAlike := func(l lifted.Literal) bool {
		return l.Value() == support.Literal.Value() && r.state.Predicate(l.Atom()) == r.state.Predicate(support.Literal.Atom())
	}
	if !isAlike(user.Literal) { // it may be the end of one
		return slices.ContainsFunc(support.Needs, func(l lifted.Literal) bool { return isAlike(l) && r.chainer.Deletes(support, l) })
	}
	return r.chainer.Deletes(user, support.Literal) && !slices.ContainsFunc(user.Needs, func(l lifted.Literal) bool {
		return l.Value() && r.state.Holds(l) && r.chainer.Deletes(user, l) && !r.chainer.Deletes(support, l)
	})
}
