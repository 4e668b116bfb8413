package analysis

import (
	"context"

	"github.com/cairn-planner/cairn/analysis/internal/reason"
	"github.com/cairn-planner/cairn/analysis/plangraph"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// ErrTooLarge is wrapped by the error for a task whose planning graph would take more than 1 GiB.
// The graph has a bit for each pair of facts.
var ErrTooLarge = plangraph.ErrTooLarge

// NewGraphOrdering returns ≤e (Definitions 10 and 17), for which it grows the planning graph until
// it levels off. Every ordering that it finds is a reasonable one (Theorem 3).
func NewGraphOrdering(ctx context.Context, task *ground.Task) (*Ordering, error) {
	pairs, err := plangraph.LevelOff(limit.From(ctx), task)
	if err != nil {
		return nil, err
	}
	o := newOrdering(task)
	o.method = &graphAnalysis{goals: len(o.goals), pairs: pairs}
	o.conflict = pairs.Conflict(task.Goal())
	return o, nil
}

// Conflict returns a goal that can never hold, or two goals that exclude each other, which proves
// the task unsolvable. It is nil if the planning graph shows none, and always for ≤h.
func (o *Ordering) Conflict() []ground.Fact { return o.conflict }

// graphAnalysis is the method of Section 3.1.
type graphAnalysis struct {
	goals int
	pairs *plangraph.Pairs
}

// keep finds F_GP of Equation 1: the facts that are exclusive of a kept goal.
func (g *graphAnalysis) keep(actions *reducedActions, kept []ground.Fact) {
	actions.kept.add(kept...)
	for _, goal := range kept {
		actions.falseSet.addAllBut(g.pairs.Row(goal), actions.task.NumFacts())
		actions.spend(len(actions.falseSet.bits))
	}
	actions.spend(len(actions.falseSet.members))
}

func (g *graphAnalysis) appendSuspects(list []int32, _ *reducedActions, _ bool) []int32 {
	for i := range g.goals {
		list = append(list, int32(i))
	}
	return list
}

func (*graphAnalysis) achievable(goal ground.Fact, actions *reducedActions) bool {
	return actions.adder(goal) != noEffect
}

func (*graphAnalysis) needsFalse(need, kept string) string { return reason.Excluded(need, kept) }
