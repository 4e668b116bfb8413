// Package graphplan is Graphplan (Blum and Furst, 1997), with conditional effects in the manner of
// IPP (Koehler, Nebel, Hoffmann and Dimopoulos, 1997).
//
// It is complete, and its plans have the fewest parallel steps. Actions share a step only if they
// do their work in any order, so the sequence that it returns is valid as it stands.
package graphplan

import (
	"context"

	"github.com/cairn-planner/cairn/analysis/plangraph"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// New returns a Graphplan back end.
//
// It refuses a task with recursive derived predicates, by an error that wraps pddl.ErrUnsupported.
// It never calls a problem's Prune hook, because it searches sets of goals and visits no states.
func New() search.Backend { return &backend{} }

// backend keeps what it knows of the last task, which under an agenda is often the next one too.
type backend struct{ domain *domain }

func (b *backend) Search(ctx context.Context, problem search.Problem) (search.Result, error) {
	meter := limit.From(ctx)
	if b.domain == nil || b.domain.task != problem.Task {
		var err error
		if b.domain, err = newDomain(meter, problem.Task); err != nil {
			return search.Result{}, err
		}
	}
	p := &planner{
		domain:  b.domain,
		meter:   meter,
		graph:   plangraph.NewGraph(meter, b.domain.Model, problem.Start),
		nogoods: newNogoods(meter, b.domain.Len()),
	}
	result, err := p.solve(problem.Goal)
	result.Stats.ActionsTried = p.actionsTried
	return result, err
}

// planner is the state of one search.
type planner struct {
	*domain
	meter   *limit.Meter
	graph   *plangraph.Graph
	nogoods *nogoods
	steps   []*step // steps[i] leads from level i to level i+1

	actionsTried int64
	work         int // not yet counted on the meter
}

// solve searches backwards from each level in turn.
func (p *planner) solve(goal []ground.Fact) (search.Result, error) {
	for level := 0; ; level++ {
		// The goal is the precondition of one more step, which achieves nothing.
		p.steps = append(p.steps, newStep(p, level))
		if p.steps[level].allow(goal) {
			stats := search.Stats{TimeSteps: int64(level)}
			return search.Result{Outcome: search.Solved, Plan: p.plan(level), Stats: stats}, nil
		}
		last, levelledOff := p.graph.LevelledOff()
		if levelledOff && p.meter.Err() == nil && p.nogoods.stoppedChanging(last, level) {
			return search.Result{Outcome: search.Unsolvable}, nil
		}
		if err := p.meter.Spend(p.Len()); err != nil {
			return search.Result{}, err
		}
		if err := p.graph.Grow(); err != nil {
			return search.Result{}, err
		}
	}
}

// achieve reports whether some literals, of which no two are mutually exclusive at a level, can all
// hold there. If not, it returns those of them that are to blame, valid until the next call.
func (p *planner) achieve(goals []ground.Fact, level int) (nogood []ground.Fact, ok bool) {
	if level == 0 {
		return nil, true
	}
	if nogood, found := p.nogoods.within(goals, level); found {
		return nogood, false
	}
	nogood, ok = p.steps[level-1].achieve(goals)
	if !ok && p.meter.Err() == nil {
		p.nogoods.add(nogood, level)
	}
	return nogood, ok
}

// plan lists the actions that a successful search has left in the steps.
func (p *planner) plan(steps int) []ground.Action {
	var plan []ground.Action
	for _, s := range p.steps[:steps] {
		plan = s.appendActions(plan)
	}
	return plan
}
