// Package analysis derives facts about a ground task without searching it.
//
// Numbered definitions, equations and figures are those of Koehler and Hoffmann, "On Reasonable and
// Forced Goal Orderings and their Use in an Agenda-Driven Planning Algorithm" (JAIR 12, 2000).
package analysis

import (
	"context"
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// An Ordering approximates the reasonable ordering of a task's goals: B comes before A if B cannot
// be achieved while A is kept. Derived goals are not ordered. An Ordering is not safe for
// concurrent use.
type Ordering struct {
	goals   []ground.Fact // those that are not derived
	actions *reducedActions
	method  method

	conflict []ground.Fact
	suspects []int32 // scratch
}

// method is what sets ≤h and ≤e apart.
type method interface {
	// keep reduces the set of all actions for some goals, and finds their false set.
	keep(actions *reducedActions, kept []ground.Fact)
	// appendSuspects appends the positions of at least the goals that are not achievable, or else of enough of those.
	appendSuspects(list []int32, actions *reducedActions, all bool) []int32
	achievable(goal ground.Fact, actions *reducedActions) bool
	// needsFalse says what it means to need a fact in a goal's false set.
	needsFalse(need, kept string) string
}

func newOrdering(task *ground.Task) *Ordering {
	return &Ordering{
		goals:   slices.DeleteFunc(slices.Clone(task.Goal()), task.IsDerived),
		actions: newReducedActions(task),
	}
}

// Before returns, in task order, the other goals that cannot be achieved while all the given goals
// are kept. For one goal that is ≤h or ≤e. For several it gives ≤H or ≤E (Definitions 19 and 20):
// a set comes before them if one of its members does.
func (o *Ordering) Before(ctx context.Context, kept ...ground.Fact) ([]ground.Fact, error) {
	return o.before(ctx, kept, true)
}

// EnoughBefore is Before for building an agenda, in time that stays linear in very many goals. Where the pairs are
// too many to list, it leaves out those that follow from others by transitivity. Past a large budget it also leaves
// out those that rest on a fact which very many goals share.
func (o *Ordering) EnoughBefore(ctx context.Context, kept ...ground.Fact) ([]ground.Fact, error) {
	return o.before(ctx, kept, false)
}

func (o *Ordering) before(ctx context.Context, kept []ground.Fact, all bool) (before []ground.Fact, err error) {
	o.keep(ctx, kept)
	o.suspects = o.method.appendSuspects(o.suspects[:0], o.actions, all)
	slices.Sort(o.suspects)
	o.suspects = slices.Compact(o.suspects)
	for _, i := range o.suspects {
		if goal := o.goals[i]; !o.actions.kept.has(goal) && !o.method.achievable(goal, o.actions) {
			before = append(before, goal)
		}
	}
	if !o.actions.spend(20 + 4*len(o.suspects)) {
		return nil, o.actions.meter.Err()
	}
	return before, nil
}

// keep sets up the false set and the reduced action set for some goals.
func (o *Ordering) keep(ctx context.Context, goals []ground.Fact) {
	o.actions.reset(limit.From(ctx))
	o.method.keep(o.actions, goals)
}
