package lazy

import "github.com/cairn-planner/cairn/pddl/lifted"

const (
	// reachBudget bounds the work for one goal or batch, over all its selections.
	reachBudget = 32 << 20
	// Goals without an order share a subtask, so that they can share trips. Their number doubles up to maxBatch
	// while a subtask takes less work than cheapBatch, and halves for good when one takes over dearBatch.
	maxBatch, cheapBatch, dearBatch = 8, 256 << 10, 4 << 20
)

// pursue achieves the first of some goals, and perhaps others with it. Between any two subtasks, the goals that
// have come near go first.
func (r *run) pursue(goals []lifted.Literal, lat latitude) outcome {
	r.detours.clear()
	// With foresight, the intermediate goals come from the relaxed plan.
	for mayDetour := r.lookahead == nil; !r.kept.has(goals[0]); {
		if r.isStopped() {
			return stopped
		}
		if near := r.schedule.nearest(); near != noGoal {
			r.jump(r.goals[near : near+1])
			continue
		}
		if !mayDetour {
			return r.secureBatch(goals, lat)
		}
		detour := r.nextDetour(goals[0])
		mayDetour = detour != noLiteral && r.reachGreedily([]lifted.Literal{detour}, latitude{budget: dearBatch})
	}
	return reached
}

// jump secures a goal ahead of its turn, if that is easy. Otherwise it still has its turn.
func (r *run) jump(goal []lifted.Literal) {
	if r.lookahead == nil || r.jumpOdds.areGood() {
		r.jumpOdds.note(r.secure(goal, latitude{budget: dearBatch, widening: nearbyOnly}) == reached)
	}
}

// secureBatch secures the first of some goals, together with those after it if they have no order.
func (r *run) secureBatch(goals []lifted.Literal, lat latitude) outcome {
	size := 0
	for size < min(r.batch, len(goals)) && !r.isTidy && r.isFree(goals[size]) {
		size++
	}
	if size > 1 {
		start := r.meter.Spent()
		o := r.secure(goals[:size], latitude{budget: dearBatch, widening: lat.widening})
		if o == reached && r.meter.Spent()-start < cheapBatch {
			r.batch = min(2*r.batch, r.batchLimit)
		}
		if !o.isFailure() {
			return o
		}
		r.batch, r.batchLimit = max(size/2, 1), max(size/2, 1)
	}
	start := r.meter.Spent()
	o := r.secure(goals[:1], lat)
	if r.batch == 1 && r.meter.Spent()-start < cheapBatch {
		r.batch = min(2, r.batchLimit)
	}
	return o
}

// isFree reports whether a goal is in no order with others, and needs no detour.
func (r *run) isFree(l lifted.Literal) bool {
	if goal := r.goalOf(l); goal != noGoal && r.schedule.isOrdered[goal] {
		return false
	}
	return r.schedule.prerequisite(l) == noLiteral && r.needs.deeper(l) == noLiteral &&
		(r.lookahead == nil || r.precedents.before(l, r.lookahead) == noLiteral)
}

// secure reaches some goals and keeps them. If it does not succeed, it leaves no steps behind.
func (r *run) secure(goals []lifted.Literal, lat latitude) outcome {
	if r.lookahead != nil {
		return r.secureHarmlessly(goals, lat)
	}
	if !r.allHold(goals) && !r.reachGreedily(goals, lat) {
		return r.unlessStopped(failed)
	}
	r.keep(goals...)
	return reached
}
