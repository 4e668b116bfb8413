// Package bfws is best-first width search (Lipovetzky and Geffner, 2017). It prefers states that are novel
// among those that have made the same progress. It is complete.
package bfws

import (
	"context"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/heuristic/novelty"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// Options varies the search.
type Options struct {
	Guided bool   // build a relaxed plan for every expanded state, and not only after a new goal
	Seed   uint64 // if not 0, shuffles the successors of each state
	// Estimator, if set, guides the search in place of the relaxed plan, and implies Guided. The back
	// end then runs one search at a time.
	Estimator heuristic.Estimator
}

// New returns the back end.
func New(options Options) search.Backend { return backend{options} }

type backend struct{ Options }

// An order decides which state comes next.
type order interface {
	// expand opens the successors of a state, until one satisfies the goal.
	expand(id ground.StateID) (goal ground.StateID, found bool)
	pop() (id ground.StateID, found bool)
}

// searcher is what both orders work with.
type searcher struct {
	search.Problem
	meter   *limit.Meter
	isGoal  bitset.Set
	shuffle space.Shuffler

	space   *space.Space
	guide   space.Guide
	novelty *novelty.Table

	changes []ground.Fact // between the Parent and Child cursors
	actions []ground.Action
}

func (b backend) Search(ctx context.Context, problem search.Problem) (search.Result, error) {
	task := problem.Task
	s := &searcher{
		Problem: problem, meter: limit.From(ctx), isGoal: bitset.New(task.NumFacts()),
		shuffle: space.NewShuffler(b.Seed),
		space:   space.New(task), novelty: novelty.NewTable(task),
	}
	estimator := b.Estimator
	if estimator == nil {
		estimator = new(heuristic.RelaxedPlan)
	}
	var err error
	if s.guide, err = space.StartGuide(ctx, estimator, problem, &s.space.Stats); err != nil {
		return search.Result{}, err
	}
	var goalsLeft int32
	for _, f := range s.Goal {
		if s.isGoal.Insert(int(f)) && !s.Start.Holds(f) {
			goalsLeft++
		}
	}
	if s.space.Restart(s.Start, s.Prune); goalsLeft == 0 {
		return s.space.Solved(space.Root), nil
	}
	if b.Guided || b.Estimator != nil {
		return s.run(newGuidedSearch(s, goalsLeft))
	}
	return s.run(newSubgoalSearch(s, goalsLeft))
}

func (s *searcher) run(states order) (search.Result, error) {
	for id, open := space.Root, true; open; id, open = states.pop() {
		if goal, found := states.expand(id); found {
			return s.space.Solved(goal), nil
		}
		if err := s.meter.Err(); err != nil {
			return search.Result{Stats: s.space.Stats}, err
		}
	}
	return s.space.Exhausted(), nil
}

func (s *searcher) evaluate(state ground.State, parent int) (distance int) {
	distance = s.guide.Estimate(state, parent)
	s.meter.Charge(s.guide.Work())
	return distance
}

// compareWithParent notes the changes of the Child cursor, and returns how many more goals it lacks.
func (s *searcher) compareWithParent() (goalsLost int32) {
	s.changes = s.space.Child.AppendChanges(s.changes[:0], s.space.Parent)
	for _, f := range s.changes {
		if s.isGoal.Has(int(f)) {
			if goalsLost++; s.space.Child.Holds(f) {
				goalsLost -= 2
			}
		}
	}
	return goalsLost
}

// width is the novelty of the Child cursor among the states with as many goals left and equal progress.
func (s *searcher) width(goalsLeft int32, progress int) int {
	return s.novelty.Width(int(goalsLeft)<<16^progress, s.space.Child, s.changes)
}
