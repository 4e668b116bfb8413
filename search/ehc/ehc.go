// Package ehc is enforced hill-climbing (Hoffmann and Nebel, 2001): from each state it searches
// breadth first for a strictly better one, and never goes back. It is fast and incomplete.
package ehc

import (
	"context"
	"slices"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/internal/space"
)

const accepts = space.Accepts

// New returns the back end. It says Unsolvable only where the start state has no relaxed plan. A seed
// other than 0 shuffles the successors of each state.
func New(seed uint64) search.Backend { return NewWith(new(heuristic.RelaxedPlan), seed) }

// NewWith is New with any estimator. Only a relaxed plan knows helpful actions; under another, all are tried.
func NewWith(estimator heuristic.Estimator, seed uint64) search.Backend {
	return &climber{estimator: estimator, shuffle: space.NewShuffler(seed)}
}

type climber struct {
	estimator heuristic.Estimator
	shuffle   space.Shuffler

	// Kept from one agenda entry to the next.
	task    *ground.Task
	space   *space.Space
	queue   packed.Rows[move]
	actions []ground.Action

	// Of the running search.
	problem  search.Problem
	meter    *limit.Meter
	guide    space.Guide
	current  ground.State
	estimate int // of the current state
	number   int // of that estimate
}

type move struct {
	from   ground.StateID
	parent int32 // the number of that state's estimate
	action ground.Action
}

func (c *climber) Search(ctx context.Context, problem search.Problem) (search.Result, error) {
	if err := inspect.Require("enforced hill-climbing", problem.Task.Features(), accepts); err != nil {
		return search.Result{}, err
	}
	if c.task != problem.Task {
		c.task = problem.Task
		c.space = space.New(c.task)
		c.queue, c.current = packed.NewRows[move](1), c.task.Initial()
	}
	c.problem, c.meter = problem, limit.From(ctx)
	c.space.Stats = search.Stats{}
	c.current.CopyFrom(problem.Start)
	var err error
	if c.guide, err = space.StartGuide(ctx, c.estimator, problem, &c.space.Stats); err != nil {
		return search.Result{}, err
	}
	return c.guide.Conclude(c.climb())
}

func (c *climber) climb() (search.Result, error) {
	if c.estimate = c.evaluate(c.current, heuristic.NoParent); c.estimate == heuristic.DeadEnd {
		return search.Result{Outcome: search.Unsolvable, Stats: c.space.Stats}, nil
	}
	var plan []ground.Action
	for !c.current.HoldsAll(c.problem.Goal) {
		c.number = c.guide.Last()
		better, found := c.improve(true)
		if !found {
			better, found = c.improve(false)
		}
		if !found {
			return search.Result{Outcome: search.GaveUp, Stats: c.space.Stats}, c.meter.Err()
		}
		plan = c.space.AppendPath(plan, better)
		c.current.CopyFrom(c.space.Child)
	}
	return search.Result{Outcome: search.Solved, Plan: plan, Stats: c.space.Stats}, nil
}

// improve searches breadth first for a state with a lower estimate. With helpfulOnly it prunes as FF
// does, and the current state must be the last one evaluated.
func (c *climber) improve(helpfulOnly bool) (better ground.StateID, found bool) {
	c.space.Restart(c.current, c.problem.Prune)
	c.queue.Clear()
	c.expand(space.Root, c.number, helpfulOnly)
	for next := 0; next < c.queue.Len() && c.meter.Spend(c.space.StepWork()+len(c.problem.Goal)) == nil; next++ {
		m := c.queue.At(next)[0]
		id, isNew := c.space.Step(m.from, m.action)
		if !isNew {
			continue
		}
		estimate := c.evaluate(c.space.Child, int(m.parent))
		if estimate == heuristic.DeadEnd || helpfulOnly && c.achievesGoalTooEarly() {
			continue
		}
		if estimate < c.estimate || c.space.Child.HoldsAll(c.problem.Goal) {
			c.estimate = estimate
			return id, true
		}
		c.expand(id, c.guide.Last(), helpfulOnly)
	}
	return 0, false
}

func (c *climber) evaluate(state ground.State, parent int) int {
	estimate := c.guide.Estimate(state, parent)
	c.meter.Charge(c.guide.Work())
	return estimate
}

func (c *climber) expand(id ground.StateID, number int, helpfulOnly bool) {
	c.space.Stats.Expanded++
	if helpfulOnly {
		c.actions = c.guide.AppendPreferred(c.actions[:0], c.space.Child, true)
	} else {
		c.actions = c.space.AppendApplicable(c.actions[:0], c.space.Child)
	}
	c.shuffle(c.actions)
	for _, action := range c.actions {
		c.queue.Append(move{id, int32(number), action})
	}
}

// achievesGoalTooEarly is FF's added-goal deletion: the last step achieved a goal that the relaxed
// plan destroys again.
func (c *climber) achievesGoalTooEarly() bool {
	return slices.ContainsFunc(c.problem.Goal, func(goal ground.Fact) bool {
		return c.space.Child.Holds(goal) && !c.space.Parent.Holds(goal) && c.guide.Relaxed.Deletes(goal)
	})
}
