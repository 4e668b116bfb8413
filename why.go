package cairn

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/internal/engine"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/internal/xslices"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/conflict"
)

// The work that an explanation may take once it is proved that there is no plan. 100 << 20 is about half a second.
const (
	narrowingBudget = 250 << 20 // for a minimal set of goals
	oneWayBudget    = 16 << 20  // for the step behind them
	trialBudget     = 250 << 20 // for planning with the changes that may help
	// afterthoughtBudget is all that the search for such a change gets when the goal is more likely at fault.
	afterthoughtBudget = 40 << 20
)

// mostNamed bounds the goals in one sentence, and mostReasons the lines about a ring.
const mostNamed, mostReasons = 20, 4

// explainer words a proof in the terms of its task.
type explainer struct {
	parsed *pddl.Task
	task   *ground.Task // nil if the proof needed none
}

// explain says why a task has no plan, and what would repair it.
func explain(meter *limit.Meter, parsed *pddl.Task, proof *engine.Proof) *pddl.Explanation {
	p := &explainer{parsed, proof.Task}
	e, budget := proof.Explanation, meter
	var narrowed []ground.Fact // the goals to blame, where only a search shows why
	switch {
	case slices.ContainsFunc(proof.Exclusive, func(goal ground.Fact) bool { return len(p.task.Deleters(goal)) > 0 }):
		if e, narrowed = p.narrow(meter.Limited(afterthoughtBudget), proof.Exclusive); len(narrowed) > 1 {
			e, narrowed, budget = p.blameGoals(narrowed, "exclude each other: no reachable state has both"), nil, meter.Limited(afterthoughtBudget)
		}
	case proof.Exclusive != nil: // goals that last compete for something that is used up
		e, narrowed = p.narrow(meter, proof.Exclusive)
	case proof.Ring != nil && len(proof.Ring.Goals) > 2:
		reasons := proof.Ring.Reasons[:min(len(proof.Ring.Reasons), mostReasons)]
		e = p.blameGoals(proof.Ring.Goals, "form a ring, and none of them can be the last to be reached", reasons...)
		budget = meter.Limited(afterthoughtBudget)
	case proof.Ring != nil:
		if e, narrowed = p.narrow(meter.Limited(afterthoughtBudget), proof.Ring.Goals); len(narrowed) > 1 {
			e, narrowed = p.blameGoals(narrowed, "exclude each other: neither can be the last to be reached", proof.Ring.Reasons...), nil
		}
	case e == nil:
		e, narrowed = p.narrow(meter, proof.Goals)
	}
	proved, trials := e.Reason, budget.Limited(trialBudget)
	e = p.parsed.Mend(budget, e, func(amended *pddl.Task) (solved, known bool) {
		outcome := decide(trials, amended)
		return outcome == search.Solved, outcome != search.GaveUp
	})
	// A step into a dead end is only a symptom, so it is shown where no resource or action is to blame.
	if rest, stands := strings.CutPrefix(e.Reason, proved); stands && narrowed != nil && e.Blame.UsedUp == nil && e.Blame.Actions == nil {
		e.Reason = proved + p.oneWay(meter.Limited(oneWayBudget), narrowed) + rest
	}
	return e
}

func decide(meter *limit.Meter, parsed *pddl.Task) search.Outcome {
	if meter.Err() != nil {
		return search.GaveUp
	}
	if parsed.ConflictingGoals(meter) != nil {
		return search.Unsolvable
	}
	task, err := ground.Ground(limit.WithMeter(context.Background(), meter), parsed)
	if _, unsolvable := errors.AsType[*ground.UnsolvableError](err); unsolvable {
		return search.Unsolvable
	} else if err != nil {
		return search.GaveUp
	}
	return conflict.Decide(meter, task)
}

// narrow names as few goals as it can of some that never hold together.
func (p *explainer) narrow(meter *limit.Meter, goals []ground.Fact) (*pddl.Explanation, []ground.Fact) {
	goals, minimal := conflict.Narrow(meter.Limited(narrowingBudget), p.task, goals)
	switch {
	case len(goals) == 1:
		return p.blameGoals(goals, "holds in no reachable state"), goals
	case !minimal:
		return p.blameGoals(goals, "never hold together", "a short search could not tell whether fewer of them, or one alone, are to blame"), goals
	case len(goals) == 2:
		return p.blameGoals(goals, "exclude each other: each can be reached, but no reachable state has both"), goals
	}
	return p.blameGoals(goals, fmt.Sprintf("cannot hold together, though any %d of them can", len(goals)-1)), goals
}

// oneWay returns a further line about a step that leads away from some goals for good, or "".
func (p *explainer) oneWay(meter *limit.Meter, goals []ground.Fact) string {
	way := conflict.FindOneWay(meter, p.task, goals)
	if way == nil {
		return ""
	}
	line := fmt.Sprintf("\n  on the way, %s gives up %s, and from there nothing brings it back", p.task.ActionName(way.Step), p.task.FactName(way.Lost))
	if way.Lost != way.Goal {
		line += " or leads to " + p.task.FactName(way.Goal)
	}
	return line
}

func (p *explainer) blameGoals(goals []ground.Fact, verdict string, details ...string) *pddl.Explanation {
	names, subject := xslices.Map(goals, p.task.FactName), "the goals "
	if len(goals) == 1 {
		subject = "the goal "
	}
	lines := append([]string{subject + text.List(names, mostNamed) + " " + verdict}, details...)
	return &pddl.Explanation{Reason: strings.Join(lines, "\n  "), Blame: pddl.Blame{Goals: names}}
}
