package lazy

import (
	"math"
	"slices"

	"github.com/cairn-planner/cairn/agenda/lazy/internal/backchain"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// maxRescues is how many needs may be held, or losses accepted, for one goal, and maxPromotions how often one goal may go ahead.
const maxRescues, maxPromotions = 64, 8

// secureHarmlessly reaches some goals and keeps them, in a way that leaves the later goals possible if it can.
//
// When a later goal is lost, the steps are taken back. Then either what that goal needs is reached first and held,
// like a tool from a room that is left for good, or the goal itself goes first, like the block below.
func (r *run) secureHarmlessly(goals []lifted.Literal, lat latitude) (o outcome) {
	start := r.mark()
	defer r.notePursuit(goals[0], 1)()
	for mayWait := lat.widening < widenNever; mayWait; {
		mayWait = r.promote(r.precedents.before(goals[0], r.lookahead), lat)
	}
	var held, excused []lifted.Literal
	defer func() {
		for _, need := range held {
			r.kept.isHeld[need] = false
		}
	}()
	for o == reached {
		before := r.mark()
		if o = r.reach(goals, lat); o != reached || r.mustRestart {
			break
		}
		r.keep(goals...)
		r.release(held...)
		losses := slices.DeleteFunc(r.lookahead.takeLosses(), func(l loss) bool { return slices.Contains(excused, l.goal) })
		if len(losses) == 0 || len(held)+len(excused) == maxRescues {
			return reached
		}
		undone := slices.Clone(r.trail.changesSince(before.steps))
		heldAlready := r.trail.len() == start.steps
		if r.rollBack(before); heldAlready && !lat.isPromoted && lat.widening != widenAlways {
			o = stuck // only keeping it does harm, as with an empty hand
			break
		}
		if lat.widening == nearbyOnly || len(goals) > 1 || r.learnFromFirstLoss() {
			o = failed
			break
		}
		lost := r.mostPressing(losses, goals[0])
		if r.precedents.note(goals[0], lost.goal); r.shareObject(lost.goal, goals[0]) && r.promote(lost.goal, lat) {
			continue
		}
		switch need := r.holdNeed(lost, undone, goals, lat); {
		case need != noLiteral:
			held = append(held, need)
		case lat.isPromoted && r.isPursued.Get(lost.goal):
			o = failed // each would have to go before the other
		case r.shareObject(lost.goal, goals[0]) || !r.promote(lost.goal, lat):
			excused = append(excused, lost.goal)
		}
	}
	r.rollBack(start)
	return r.unlessStopped(o)
}

// mostPressing returns the loss to deal with first: one about an object of the goal that caused it, and among those
// the nearest.
func (r *run) mostPressing(losses []loss, cause lifted.Literal) loss {
	const most = 16
	if related := slices.DeleteFunc(slices.Clone(losses), func(l loss) bool { return !r.shareObject(l.goal, cause) }); len(related) > 0 {
		losses = related
	}
	best, fewest := losses[0], int32(math.MaxInt32)
	r.chainer.Forget()
	for _, l := range losses[:min(len(losses), most)] {
		if r.state.Holds(l.goal) || len(losses) == 1 {
			return l
		}
		if r.lookahead.find(l.goal) == backchain.Found && r.chainer.Support(l.goal).Steps < fewest && !r.isPursued.Get(l.goal) {
			best, fewest = l, r.chainer.Support(l.goal).Steps
		}
	}
	return best
}

// holdKind sorts the cases in which a need may be held by the predicates that are involved.
type holdKind struct {
	goal, need lifted.Predicate
	wasUndone  bool
}

// holdNeed secures a need of a lost goal such that some other goals can be reached without undoing it, and returns
// that, or noLiteral. It is given the changes that caused the loss.
func (r *run) holdNeed(lost loss, changes, goals []lifted.Literal, lat latitude) lifted.Literal {
	lat.widening, lat.maySplit = widenNever, false
	for _, need := range lost.needs {
		kind := holdKind{r.state.Predicate(goals[0].Atom()), r.state.Predicate(need.Atom()), slices.Contains(changes, need.Not())}
		if r.kept.has(need) || r.isPursued.Get(need) {
			continue
		}
		if r.holdOdds[kind] == nil {
			r.holdOdds[kind] = new(odds)
		}
		*r.kept.isHeld.At(need) = true
		if odds := r.holdOdds[kind]; odds.areGood() && odds.note(r.canHold(need, goals, lat) && r.secure([]lifted.Literal{need}, lat) == reached) {
			return need
		}
		r.kept.isHeld[need] = false
	}
	return noLiteral
}

// canHold tries that out, with no regard for other goals, and takes it all back.
func (r *run) canHold(need lifted.Literal, goals []lifted.Literal, lat latitude) bool {
	defer r.rollBack(r.mark())
	if r.reach([]lifted.Literal{need}, lat) != reached {
		return false
	}
	r.keep(need)
	r.chainer.Forget()
	holding := r.trail.len()
	q := backchain.Query{Goal: goals[0], Budget: repairBudget, Patience: r.lookahead.patience, IsProtected: r.kept.isProtected}
	return (r.state.Holds(goals[0]) || r.chainer.Find(q) == backchain.Found) && r.reach(goals, lat) == reached &&
		r.state.Holds(need) && !slices.Contains(r.trail.changesSince(holding), need.Not())
}

// promote secures a goal ahead of its turn, if there is one. It goes on with the goals for which that clears the way,
// like the rest of a tower, since each would otherwise have to be lost first.
func (r *run) promote(goal lifted.Literal, lat latitude) (works bool) {
	lat.maySplit, lat.isPromoted = false, true
	for goal != noLiteral && !r.isPursued.Get(goal) && r.promotions.Get(goal) < maxPromotions {
		*r.promotions.At(goal)++
		start := r.trail.len()
		if r.secure([]lifted.Literal{goal}, lat) != reached {
			break
		}
		works, goal = true, r.lookahead.enabledBy(goal, r.trail.changesSince(max(start, r.trail.len()-1)))
	}
	return works
}
