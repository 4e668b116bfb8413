package cairn

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/conflict"
)

// The work that an explanation may take once it is proved that there is no plan. 100 << 20 is about half a second.
const (
	narrowingBudget = 100 << 20 // for a minimal set of goals
	oneWayBudget    = 16 << 20  // for the step behind them
	trialBudget     = 150 << 20 // for planning with the changes that may help
	// afterthoughtBudget is all that the search for such a change gets when the goal is more likely at fault.
	afterthoughtBudget = 40 << 20
)

// mostNamed bounds the goals in one sentence, and mostReasons the lines about a ring.
const mostNamed, mostReasons = 20, 4

const neverBoth = "exclude each other: no reachable state has both"

// noPlanError is a proof, from any stage, that there is no plan. It has one of its fields.
type noPlanError struct {
	explanation *pddl.Explanation
	goals       []ground.Fact // they never hold together
	ring        *analysis.Ring
	exclusive   []ground.Fact // two goals of one mutex group, or opposites
}

func (*noPlanError) Error() string { return "the task has no plan" }

// explainIfUnsolvable turns an error that proves that there is no plan into the result, and passes on any other.
// The end of the context only cuts the explanation short.
func (p *planner) explainIfUnsolvable(ctx context.Context, err error) error {
	proof, proved := errors.AsType[*noPlanError](err)
	if grounding, ok := errors.AsType[*ground.UnsolvableError](err); ok {
		proof, proved = &noPlanError{explanation: grounding.Explanation()}, true
	}
	if !proved {
		return err
	}
	e := p.explain(limit.From(ctx), proof)
	p.result.Status, p.result.Reason, p.result.Blame = Unsolvable, e.Reason, e.Blame
	if p.OnWarning != nil {
		p.warn(e.Slips(ctx, p.domain, p.problem))
	}
	return nil
}

func (p *planner) explain(meter *limit.Meter, proof *noPlanError) *pddl.Explanation {
	switch {
	case slices.ContainsFunc(proof.exclusive, func(goal ground.Fact) bool { return len(p.task.Deleters(goal)) > 0 }):
		proof.explanation, meter = p.blameGoals(proof.exclusive, neverBoth), meter.Limited(afterthoughtBudget)
	case proof.exclusive != nil: // goals that last compete for something that is used up
		proof.explanation = p.narrow(meter, proof.exclusive)
	case proof.ring != nil && len(proof.ring.Goals) > 2:
		reasons := proof.ring.Reasons[:min(len(proof.ring.Reasons), mostReasons)]
		proof.explanation = p.blameGoals(proof.ring.Goals, "form a ring, and none of them can be the last to be reached", reasons...)
		meter = meter.Limited(afterthoughtBudget)
	case proof.ring != nil:
		proof.explanation = p.blameGoals(proof.ring.Goals, "exclude each other: neither can be the last to be reached", proof.ring.Reasons...)
	case proof.explanation == nil:
		proof.explanation = p.narrow(meter, proof.goals)
	}
	trials := meter.Limited(trialBudget)
	return p.parsed.Mend(meter, proof.explanation, func(amended *pddl.Task) (solved, known bool) {
		outcome := decide(trials, amended)
		return outcome == search.Solved, outcome != search.GaveUp
	})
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

// narrow names as few goals as it can of some that never hold together, and a step that is behind it.
func (p *planner) narrow(meter *limit.Meter, goals []ground.Fact) *pddl.Explanation {
	goals, minimal := conflict.Narrow(meter.Limited(narrowingBudget), p.task, goals)
	var details []string
	if way := conflict.FindOneWay(meter.Limited(oneWayBudget), p.task, goals); way != nil {
		line := fmt.Sprintf("on the way, %s gives up %s, and from there nothing brings it back", p.task.ActionName(way.Step), p.task.FactName(way.Lost))
		if way.Lost != way.Goal {
			line += " or leads to " + p.task.FactName(way.Goal)
		}
		details = append(details, line)
	}
	switch {
	case len(goals) == 1:
		return p.blameGoals(goals, "holds in no reachable state", details...)
	case len(goals) == 2 && !minimal:
		return p.blameGoals(goals, neverBoth, details...)
	case !minimal:
		return p.blameGoals(goals, "cannot all hold together: the search has ruled out every way to them", details...)
	case len(goals) == 2:
		return p.blameGoals(goals, "exclude each other: each can be reached, but no reachable state has both", details...)
	}
	return p.blameGoals(goals, fmt.Sprintf("cannot hold together, though any %d of them can", len(goals)-1), details...)
}

func (p *planner) blameGoals(goals []ground.Fact, verdict string, details ...string) *pddl.Explanation {
	names, subject := p.factNames(goals), "the goals "
	if len(goals) == 1 {
		subject = "the goal "
	}
	lines := append([]string{subject + text.List(names, mostNamed) + " " + verdict}, details...)
	return &pddl.Explanation{Reason: strings.Join(lines, "\n  "), Blame: pddl.Blame{Goals: names}}
}

// inspect looks, before grounding, for slips and for goals that plainly conflict. Strict does not make
// errors of the slips, since the text is correct.
func (p *planner) inspect(ctx context.Context) error {
	if p.OnWarning != nil {
		p.warn(p.parsed.LikelySlips(ctx, p.domain, p.problem))
	}
	if e := p.parsed.ConflictingGoals(limit.From(ctx)); e != nil {
		return &noPlanError{explanation: e}
	}
	return nil
}

func (p *planner) warnOfCosts(ctx context.Context) {
	if p.OnWarning != nil && p.task.LacksCostValues() {
		p.warn(pddl.CostSlips(ctx, p.domain, p.problem))
	}
}

// warn passes on the warnings that are new.
func (p *planner) warn(warnings []pddl.Diagnostic) {
	for i, warning := range warnings {
		if p.warned == nil {
			p.warned = map[pddl.Diagnostic]bool{}
		}
		if !p.warned[warning] {
			p.warned[warning] = true
			p.reporter.warn(warnings[i : i+1])
		}
	}
}
