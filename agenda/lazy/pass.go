package lazy

import (
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// pass is one try at the whole agenda, from the initial state.
type pass struct {
	trail     trail
	longest   int // that the trail has been
	kept      *kept
	schedule  *schedule
	detours   detours
	lookahead *lookahead // nil in a greedy pass

	queue     []lifted.Literal // the goals in the order of the agenda
	turn      int32            // the rank of the current one
	left      int              // the goals that are not kept
	shown     int              // of those, when the pass was last promising
	lost      []lifted.Literal // those that are hopeless
	parts     []lifted.Literal // of a target that has just been split
	isPursued packed.Array[lifted.Literal, bool]

	batch, batchLimit int
	effort            int64 // scales the budgets for goals that are tried again
	failures          int   // goals that have failed since one was reached
	deadEnds          int   // goals whose rehearsals have gone wrong
	promotions        packed.Array[lifted.Literal, int8]

	nearbyOdds, stoneOdds, supportOdds, jumpOdds, retreatOdds odds

	isTooDear, mustRestart bool
}

func (r *run) begin(m manner) {
	if r.trail.len() > 0 {
		r.state.Reset()
	}
	before := r.meter.Spent()
	r.Gauge.StartPass()
	r.pass = pass{trail: trail{state: r.state}, kept: newKept(r.Agenda), left: len(r.goals), shown: len(r.goals), batch: 1, batchLimit: maxBatch, effort: 1}
	r.schedule, r.queue = newSchedule(r.Agenda, r.needs, r.kept), make([]lifted.Literal, 0, len(r.goals))
	for _, entry := range r.entries {
		for _, goal := range entry {
			r.queue = append(r.queue, r.goals[goal])
		}
		r.arrange(r.queue[len(r.queue)-len(entry):])
	}
	if m == withForesight {
		r.lookAhead()
		r.startedAt = r.meter.Spent() // each of its passes is judged by itself, since they learn from each other
	} else {
		r.startedAt += r.meter.Spent() - before // this much is in proportion to the goals, however the pass goes
	}
}

// lookAhead finds the relaxed plan for all goals.
func (r *run) lookAhead() {
	r.lookahead = newLookahead(r.Agenda, r.chainer, r.kept, &r.oneWay)
	for place, goal := range r.queue {
		r.lookahead.want(goal, int32(place)+1)
	}
	r.lookahead.takeLosses() // no step is to blame for these
	r.noteDistances(r.goals)
	r.precedents.addGoals(r.goals)
}

// The work after which a pass is too dear, before patience.
const (
	// A greedy pass is judged after some work, unless its steps are cheap. It may go on if at its rate so far all goals
	// take no more than a base and some work each.
	greedyTrial, greedyStep, greedyBase, greedyGoal = 8 << 20, 32 << 10, 512 << 20, 384 << 10
	// With foresight the goals come in bursts, so the measure is a base and some work for each goal and each step so far.
	foresightBase, foresightGoal, foresightStep = 24 << 20, 256 << 10, 512 << 10
)

// goalBudget returns the work for one goal. A greedy pass gives it no more than twice what it can afford on average.
func (r *run) goalBudget() int64 {
	if r.lookahead != nil {
		return reachBudget
	}
	return min(reachBudget, r.patience*max(greedyTrial, 2*(greedyBase/int64(len(r.goals))+greedyGoal)))
}

// isStopped reports whether the pass is to end at once.
func (r *run) isStopped() bool {
	spent, steps, goals := (r.meter.Spent()-r.startedAt)/r.patience, int64(r.longest), int64(len(r.goals))
	if r.lookahead != nil {
		r.isTooDear = r.isTooDear || spent > foresightBase+foresightGoal*goals+foresightStep*steps
	} else if spent > greedyTrial+greedyStep*steps {
		r.isTooDear = r.isTooDear || spent/(goals-int64(r.left)+1)*goals > greedyBase+greedyGoal*goals
	}
	return r.isTooDear || r.mustRestart || r.err() != nil
}

// unlessStopped returns an outcome, or stopped if the pass is.
func (r *run) unlessStopped(o outcome) outcome {
	if r.isStopped() {
		return stopped
	}
	return o
}

// A mark is a point to which a pass can be rolled back.
type mark struct{ steps, keeps int }

func (r *run) mark() mark { return mark{r.trail.len(), len(r.kept.history)} }

func (r *run) rollBack(m mark) {
	if m == r.mark() {
		return
	}
	if r.lookahead != nil {
		r.lookahead.noteRollBack(r.trail.changesSince(m.steps))
	}
	r.trail.cut(m.steps)
	for len(r.kept.history) > m.keeps {
		r.flip(pop(&r.kept.history))
	}
}

// commit tells all who follow the state of the steps after some.
func (r *run) commit(start int) {
	changes := r.trail.changesSince(start)
	for _, l := range changes {
		if r.detours.end(l); !l.Value() {
			r.schedule.noteDeletion(l.Atom())
		}
	}
	if r.lookahead != nil {
		r.lookahead.noteSteps(r.trail.len()-start, changes)
		r.mustRestart = r.oneWay.learn(r.chainer, changes) || r.mustRestart // the lookahead must then be found anew
	}
	if r.trail.len() > r.longest && r.isPromising() {
		r.Advanced(r.result.Actions)
	}
	r.longest = max(r.longest, r.trail.len())
}

// isPromising reports whether the progress of this pass deserves turns at the expense of other strategies. With each
// pass that has come to nothing, it must get nearer to the furthest of those first.
func (r *run) isPromising() bool {
	return len(r.lost) == 0 && r.trail.len() >= r.longestInVain-r.longestInVain/(r.passesInVain+1)
}

// showProgress counts some evaluations, and shows the goals that are left as the estimate.
func (r *run) showProgress(evaluated int64) {
	if r.isPromising() {
		r.shown = r.left
	}
	r.Gauge.Advanced(evaluated, r.shown)
}

func (r *run) keep(literals ...lifted.Literal) { r.setKept(literals, true) }

func (r *run) release(literals ...lifted.Literal) { r.setKept(literals, false) }

func (r *run) setKept(literals []lifted.Literal, isKept bool) {
	for _, l := range literals {
		if r.kept.has(l) != isKept {
			r.kept.history = append(packed.Grow(r.kept.history, 1), l)
			r.flip(l)
		}
	}
}

func (r *run) flip(l lifted.Literal) {
	r.kept.flip(l)
	if goal := r.goalOf(l); goal != noGoal && r.kept.has(l) {
		r.left--
		r.schedule.noteKept(goal)
		r.showProgress(0)
	} else if goal != noGoal {
		r.left++
	}
	if r.lookahead != nil {
		r.lookahead.noteGoal(l)
	}
}

func (r *run) setTurn(rank int32) {
	if r.turn = rank; r.lookahead != nil {
		r.lookahead.startTurn(rank)
	}
}
