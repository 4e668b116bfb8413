package lazy

import (
	"slices"

	"github.com/cairn-planner/cairn/agenda/lazy/internal/backchain"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

const (
	// The work for one relaxed plan, and more for each atom, since a chain may run through the whole world.
	supportBudget, supportBudgetPerAtom = 1 << 20, 256
	// supportPatience is the part of it for unlikely ways.
	supportPatience = 512 << 10
	// maxSameStones is how often one target may be given the same intermediate goals.
	maxSameStones = 3
)

// reach is reachGreedily with foresight. A target whose relaxed plan is large is divided first. Where it fails, it may
// leave steps on the trail that did no good.
func (r *run) reach(targets []lifted.Literal, lat latitude) outcome {
	defer r.rehearsal.spareOnly(len(r.rehearsal.spared))
	var lastStones []lifted.Literal
	for !r.allHold(targets) && !r.reachNearby(targets, lat) {
		if lat.widening == nearbyOnly || r.isStopped() {
			return r.unlessStopped(failed)
		}
		d, verdict := r.study(targets, lat)
		switch {
		case verdict == backchain.Impossible:
			return r.unlessStopped(hopeless)
		case len(targets) > 1 && !d.isEmpty():
			return failed
		case d.parts != nil:
			r.parts = d.parts
			r.noteDistances(d.parts)
			return split
		case d.stones != nil && count(lastStones, d.lastStone()) < maxSameStones && r.stoneOdds.areGood():
			lastStones = append(lastStones, d.lastStone())
			if o := r.cross(targets[0], d.stones, lat); o == split || o == stopped {
				return o
			} else if r.stoneOdds.note(o == reached) {
				continue
			}
		}
		return r.reachAtOnce(targets, verdict == backchain.Found, lat)
	}
	return reached
}

// reachNearby tries the subtask of the objects that every plan has to deal with.
func (r *run) reachNearby(targets []lifted.Literal, lat latitude) bool {
	if !r.nearbyOdds.areGood() {
		return false
	}
	start := r.trail.len()
	r.selectNeeds(targets)
	works, _ := r.try(targets, r.meter.Spent()+lat.budget)
	if r.nearbyOdds.note(works) {
		r.commit(start)
	}
	return works
}

// study finds a relaxed plan for each target, and says how to divide the first that is too large.
func (r *run) study(targets []lifted.Literal, lat latitude) (division, backchain.Outcome) {
	r.lookahead.update()
	r.chainer.Forget()
	if !r.supportOdds.areGood() {
		return division{}, backchain.Unknown
	}
	for _, target := range targets {
		if r.state.Holds(target) {
			continue
		}
		verdict := r.support(target, supportBudget+supportBudgetPerAtom*int64(r.state.NumAtoms()))
		if verdict == backchain.Impossible || !r.supportOdds.note(verdict == backchain.Found) {
			return division{}, verdict
		}
		if d := r.divide(target, lat.maySplit); !d.isEmpty() {
			if len(targets) == 1 && lat.widening != widenNever {
				r.releaseObstacles(target)
			}
			return d, verdict
		}
	}
	return division{}, backchain.Found
}

// support has the chainer find a relaxed plan for a literal, and if it can one that undoes nothing that is kept.
func (r *run) support(l lifted.Literal, budget int64) backchain.Outcome {
	q := backchain.Query{Goal: l, Budget: budget, Patience: supportPatience, IsProtected: r.kept.isProtected, OneWay: &r.oneWay}
	verdict := r.chainer.Find(q)
	if verdict == backchain.Found || verdict == backchain.Unknown {
		return verdict
	}
	q.IsProtected, q.OneWay = nil, nil
	return r.chainer.Find(q)
}

// releaseObstacles gives up the kept literals that the plan for a target undoes. A subtask could restore them, but an
// intermediate goal cannot. They get another turn after the last entry.
func (r *run) releaseObstacles(target lifted.Literal) {
	var lost []lifted.Literal
	for support := range r.chainer.Plan(target) {
		if r.chainer.IsAction(support) {
			r.chainer.EachLoss(support.Way, func(l lifted.Literal) {
				if r.kept.isProtected(l) {
					lost = append(lost, l)
				}
			})
		}
	}
	r.kept.derived.eachNear(lost, func(l lifted.Literal) {
		if r.kept.has(l) && slices.ContainsFunc(r.kept.reasons[l], func(reason lifted.Literal) bool { return slices.Contains(lost, reason) }) {
			lost = append(lost, l)
		}
	})
	r.release(lost...)
}

// cross reaches some intermediate goals in turn. Those that the plan for the target does not use up are spared.
func (r *run) cross(target lifted.Literal, stones []lifted.Literal, lat latitude) outcome {
	isUsedUp := map[lifted.Literal]bool{}
	for support := range r.chainer.Plan(target) {
		for _, need := range support.Needs {
			isUsedUp[need] = isUsedUp[need] || r.chainer.Deletes(support, need)
		}
	}
	lat.budget = dearBatch
	for i, stone := range stones {
		if o := r.reach(stones[i:i+1], lat); o != reached {
			return o
		}
		if !isUsedUp[stone] && !r.isDerived(stone) {
			r.rehearsal.spare(stone)
		}
	}
	return reached
}

// reachAtOnce takes the plan of a rehearsal, or of the subtask about the objects that this has met, or of a wider one.
func (r *run) reachAtOnce(targets []lifted.Literal, hasRelaxedPlan bool, lat latitude) outcome {
	start, end, o := r.trail.len(), r.meter.Spent()+lat.budget, failed
	if r.selectNeeds(targets); hasRelaxedPlan {
		o = r.rehearsal.rehearse(targets, end)
	}
	mayWiden := lat.widening == widenAlways || lat.widening == widenUnlessStuck && o != stuck
	switch {
	case o == reached && (r.isTidy || len(targets) == 1 && !r.rehearsal.hasInterfered):
	case o == reached:
		r.shorten(targets, start, min(end, r.meter.Spent()+dearBatch))
	case mayWiden:
		if r.trail.cut(start); !r.widen(targets, end, false) {
			return r.unlessStopped(o)
		}
	default:
		r.trail.cut(start)
		if works, _ := r.refine(targets, min(end, r.meter.Spent()+dearBatch)); !works {
			return r.unlessStopped(o)
		}
	}
	r.commit(start)
	return reached
}

// shorten replaces the steps after some with the plan of the subtask, if that has one which is no longer.
func (r *run) shorten(targets []lifted.Literal, start int, end int64) {
	rehearsed := r.trail.cut(start)
	if works, _ := r.refine(targets, end); !works || r.trail.len()-start > len(rehearsed) {
		r.trail.cut(start)
		r.trail.retake(rehearsed)
	}
}
