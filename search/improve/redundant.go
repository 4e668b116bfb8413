// Package improve makes plans cheaper.
package improve

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// The work of RemoveRedundant is at most this, so it stays linear in the length of the plan.
const (
	redundancyBudget        = 8 << 20
	redundancyBudgetPerStep = 8 << 10
)

// RemoveRedundant is action elimination (Nakhost and Müller, 2010): it drops a step, along with the
// later steps that then no longer apply, wherever the rest is still a plan. If the meter stops, it
// returns the plan as far as it has got.
func RemoveRedundant(meter *limit.Meter, task *ground.Task, plan []ground.Action) []ground.Action {
	if !task.Features().Within(eliminationAccepts) {
		return plan
	}
	// In the task of the plan's own actions, states are small enough to copy for each trial.
	distinct := slices.Compact(slices.Sorted(slices.Values(plan)))
	sub := task.Restrict(distinct, task.Initial(), task.Goal())
	e := newEliminator(sub.Task())
	e.meter = meter.Limited(redundancyBudget + redundancyBudgetPerStep*int64(len(plan)))
	renamed := make(map[ground.Action]ground.Action, len(distinct))
	for a := range ground.Action(sub.Task().NumActions()) {
		renamed[sub.Original(a)] = a
	}
	for _, a := range plan {
		if step, changesSomething := renamed[a]; changesSomething {
			e.plan = append(e.plan, step)
		}
	}
	for e.sweep() {
	}
	shorter := inspect.Originals(sub, e.plan)
	if task.CostsDependOnState() && priced(task, shorter).compare(task, priced(task, plan)) > 0 {
		return plan // a step that the goal does not need may spare a later one a cost
	}
	return shorter
}

type eliminator struct {
	task  *ground.Task
	sim   *ground.Simulator
	meter *limit.Meter

	plan, rest []ground.Action
	isGoal     bitset.Set
	lastAdder  []int32 // by fact: the last step that may add it
	trial      ground.State
	stepWork   int
}

func newEliminator(task *ground.Task) *eliminator {
	return &eliminator{
		task: task, sim: task.NewSimulator(), trial: task.Initial(),
		isGoal: bitset.Of(task.NumFacts(), task.Goal()), lastAdder: make([]int32, task.NumFacts()),
		stepWork: 8 + task.NumRules() + task.NumEffects()/max(task.NumActions(), 1),
	}
}

// sweep tries each step once, and reports whether it dropped any.
func (e *eliminator) sweep() (dropped bool) {
	state := e.task.Initial()
	e.findLastAdders()
	needed := neededActions(e.task, e.plan)
	for i := 0; i < len(e.plan) && e.meter.Err() == nil; {
		if !needed.Has(int(e.plan[i])) && e.worksWithout(i, state) {
			e.plan, dropped = append(e.plan[:i], e.rest...), true
			e.findLastAdders()
		} else {
			e.sim.Apply(state, e.plan[i], state)
			i++
		}
	}
	return dropped
}

// worksWithout replays the plan from the state before a step without that step, and leaves the steps
// that still apply in rest.
func (e *eliminator) worksWithout(skipped int, before ground.State) bool {
	e.trial.CopyFrom(before)
	e.rest = e.rest[:0]
	e.meter.Charge(e.task.NumFacts() / 512)
	for i := skipped; i < len(e.plan); i++ {
		a, work := e.plan[i], 4
		if i > skipped && e.trial.HoldsAll(e.task.Precondition(a)) {
			e.sim.Apply(e.trial, a, e.trial)
			e.rest, work = append(e.rest, a), e.stepWork
		} else if e.losesGoal(i) {
			return false
		}
		if e.meter.Spend(work) != nil {
			return false
		}
	}
	return e.trial.HoldsAll(e.task.Goal())
}

// losesGoal reports whether a dropped step was the last chance for some goal. That ends most trials
// after a few steps.
func (e *eliminator) losesGoal(step int) bool {
	for _, f := range e.task.Add(ground.Effect(e.plan[step])) {
		if e.isGoal.Has(int(f)) && int(e.lastAdder[f]) == step && !e.trial.Holds(f) {
			return true
		}
	}
	return false
}

func (e *eliminator) findLastAdders() {
	for i, a := range e.plan {
		for effect := range inspect.Effects(e.task, a) {
			for _, f := range e.task.Add(effect) {
				e.lastAdder[f] = int32(i)
			}
		}
	}
}
