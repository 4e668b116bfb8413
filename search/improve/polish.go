package improve

import (
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/search/improve/internal/trips"
)

// The work that a first plan gets. Shares are of the work that it took to find the plan.
const (
	// That includes grounding, which takes about this for each effect.
	groundingWorkPerEffect = 150
	// The methods together get 1/this.
	polishShare = 4
	// A search gets 1/this at a time, and leastTrial besides, which is about a tenth of a millisecond. It has another
	// turn only if it saves worthwhileGain of the cost.
	trialShare, leastTrial, worthwhileGain = 20, 40_000, 0.005
	// Merging trips gets this besides for each step, up to a limit. It stops when it no longer pays, mostly well before.
	tripWorkPerStep, mostTripWork = 3000, 2 << 20
	// Its share is at most this, as the maps of its moves take about a byte or two for each unit.
	mostSharedTripWork = 128 << 20
	// A task of at most so many effects goes to the prover first, with this work besides a trial's.
	smallTask, proofWork = 200, 80_000
)

// Polish makes a first plan cheaper, with a share of the work that the search for it took. It may prove that
// the result is a cheapest plan.
func Polish(meter *limit.Meter, task *ground.Task, plan []ground.Action, searchWork int64, seed uint64) (_ []ground.Action, isOptimal bool) {
	if !task.Features().Within(improverAccepts) {
		return plan, false
	}
	im := newImprover(task, plan, seed)
	work := searchWork + groundingWorkPerEffect*int64(task.NumEffects())
	trial, end := leastTrial+work/trialShare, meter.Spent()+work/polishShare
	if task.NumEffects() <= smallTask {
		im.run((*improver).prove, meter, proofWork+min(trial, proofWork))
	}
	im.run((*improver).mergeTrips, meter, tripBudget(len(plan), work))
	for pays := true; pays; {
		gain, _ := im.run((*improver).searchNeighbourhood, meter, trial)
		pays = gain >= worthwhileGain && meter.Spent()+trial <= end
	}
	return im.plan, im.isOptimal
}

func tripBudget(steps int, work int64) int64 {
	return min(tripWorkPerStep*int64(steps), mostTripWork) + min(work/polishShare, mostSharedTripWork)
}

// PolishSteps removes the redundant steps from a plan for a task that is not grounded, and says how many. Unless
// the search took no work, it then merges trips, if the plan has no conditional effects and reads no derived atoms.
// Where costs depend on the state, the shorter plan may be the dearer one.
func PolishSteps(meter *limit.Meter, task *lifted.Task, plan []lifted.Step, searchWork int64) (_ []lifted.Step, removed int) {
	if !task.Features().Within(eliminationAccepts) {
		return plan, 0
	}
	state, err := task.NewState(meter)
	if err != nil {
		return plan, 0
	}
	length := len(plan)
	if !isPlainPlan(state, plan) {
		plan = removeByReplay(meter, state, plan)
		return plan, length - len(plan)
	}
	plan = removeRedundantSteps(meter, state, plan)
	if removed = length - len(plan); searchWork > 0 {
		if merged, isCheaper := mergeLiftedTrips(meter, state, plan, trips.Effort{Budget: tripBudget(len(plan), searchWork)}); isCheaper {
			plan = removeRedundantSteps(meter, state, merged)
		}
	}
	return plan, removed
}
