package lazy

import "github.com/cairn-planner/cairn/pddl/lifted"

// maxSplits is how often one goal may be replaced by its parts.
const maxSplits = 8

// complete achieves the first of some goals, and perhaps others with it. If the goal stands for many, those come first.
func (r *run) complete(goals []lifted.Literal, w widening) outcome {
	r.turnTo(goals[0])
	for splits := 0; ; splits++ {
		o := r.pursue(goals, latitude{budget: r.effort * r.goalBudget(), widening: w, maySplit: splits < maxSplits})
		if o.isFailure() && r.goBack(goals[0]) {
			o = reached
		}
		if o != split {
			return o
		}
		if r.completeParts(goals[0], r.parts) == stopped {
			return stopped
		}
	}
}

// completeParts follows an agenda for the parts of a goal. They are kept only until its end, since the steps that
// need them may use them up.
func (r *run) completeParts(goal lifted.Literal, parts []lifted.Literal) outcome {
	r.arrange(parts)
	r.precedents.addGoals(parts)
	defer r.notePursuit(goal, 0)()
	defer r.setTurn(r.turn)
	for i, part := range parts {
		r.release(part.Not())
		defer r.lookahead.want(part, r.lookahead.want(part, r.turn+int32(i)+1))
	}
	_, o := r.followEntry(parts, r.turn+1)
	r.release(parts...)
	return o
}

// notePursuit marks a goal as under way, with a rank for that time, and returns the function that ends that.
func (r *run) notePursuit(goal lifted.Literal, rank int32) (end func()) {
	wasPursued := r.isPursued.Get(goal)
	*r.isPursued.At(goal), rank = true, r.lookahead.want(goal, rank)
	return func() {
		r.isPursued[goal] = wasPursued
		r.lookahead.want(goal, rank)
	}
}
