// Package bfws is best-first width search (Lipovetzky and Geffner, 2017). It prefers states that are novel
// among those that have made the same progress. It is complete.
package bfws

import (
	"context"
	"math/bits"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/heuristic/novelty"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/gbfs"
	"github.com/cairn-planner/cairn/search/internal/space"
)

const accepts = space.Accepts

// Options varies the search.
type Options struct {
	Seed uint64 // if not 0, shuffles the successors of each state
	// Estimator, if set, judges every expanded state. The back end is then the greedy best-first search with a
	// novelty queue, and runs one search at a time.
	Estimator heuristic.Estimator
	// Guided does the same with the relaxed plan.
	//
	// Deprecated: Use gbfs.Options.Novelty.
	Guided bool
}

// New returns the back end.
func New(options Options) search.Backend {
	if options.Guided || options.Estimator != nil {
		return gbfs.New(gbfs.Options{Estimator: options.Estimator, Novelty: true, Helpful: true, Seed: options.Seed})
	}
	return backend{options.Seed}
}

type backend struct{ seed uint64 }

func (b backend) Search(ctx context.Context, problem search.Problem) (_ search.Result, err error) {
	task := problem.Task
	if err := inspect.Require("width search", task.Features(), accepts); err != nil {
		return search.Result{}, err
	}
	s := &searcher{
		Problem: problem, meter: limit.From(ctx), isGoal: bitset.New(task.NumFacts()), shuffle: space.NewShuffler(b.seed),
		space: space.New(task), novelty: novelty.NewTable(task), nodes: packed.NewRows[node](1), isAhead: bitset.New(task.NumFacts()),
	}
	if s.guide, err = space.StartGuide(ctx, new(heuristic.RelaxedPlan), problem, &s.space.Stats); err != nil {
		return search.Result{}, err
	}
	root := node{ahead: replan}
	for _, f := range s.Goal {
		if s.isGoal.Insert(int(f)) && !s.Start.Holds(f) {
			root.goalsLeft++
		}
	}
	if s.space.Restart(s.Start, s.Prune); root.goalsLeft == 0 {
		return s.space.Solved(space.Root), nil
	}
	s.nodes.Append(root)
	for id, open := space.Root, true; open; id, open = s.pop() {
		if goal, found := s.expand(id); found {
			return s.space.Solved(goal), nil
		}
		if err := s.meter.Err(); err != nil {
			return search.Result{Stats: s.space.Stats}, err
		}
	}
	return s.space.Exhausted(), nil
}

// searcher orders states by their novelty, and then by the goals left. It builds a relaxed plan only
// where that number has just fallen, so it visits far more states a second than a search that estimates each.
type searcher struct {
	search.Problem
	meter   *limit.Meter
	isGoal  bitset.Set
	shuffle space.Shuffler

	space   *space.Space
	guide   space.Guide
	novelty *novelty.Table

	// Two open lists take turns. Each is a row of queues, which order states by the goals left.
	byWidth  [3]space.Queue
	byRarity [32]space.Queue
	turns    int

	nodes    packed.Rows[node] // by state
	subgoals packed.Lists[ground.Fact]
	isAhead  bitset.Set // the subgoals ahead of the state being expanded

	changes []ground.Fact // between the Parent and Child cursors
	facts   []ground.Fact
	actions []ground.Action
	effects []ground.Effect
}

// node describes the progress of a state. Its subgoals are the facts that the last relaxed plan on its
// path adds. States are novel, or not, among those with as many goals left and subgoals passed.
type node struct {
	goalsLeft int32
	passed    int32
	ahead     int32 // the list of the subgoals that the parent had not passed, or replan
	closed    bool
}

const replan = -1

// pop closes and returns the next state. Either list alone holds all open states.
func (s *searcher) pop() (id ground.StateID, found bool) {
	queues := s.byWidth[:]
	if s.turns++; s.turns%2 == 0 {
		queues = s.byRarity[:]
	}
	for i := range queues {
		for queues[i].Len() > 0 {
			id = queues[i].Pop()
			if n := &s.nodes.At(int(id))[0]; !n.closed {
				n.closed = true
				return id, true
			}
		}
	}
	return 0, false
}

func (s *searcher) expand(id ground.StateID) (goal ground.StateID, found bool) {
	s.space.Visit(id)
	parent := s.nodes.At(int(id))[0]
	if parent.ahead = s.subgoalsAhead(parent); parent.ahead == replan {
		return 0, false
	}
	ahead := s.subgoals.At(int(parent.ahead))
	bitset.AddAll(s.isAhead, ahead)
	s.space.Stats.Expanded++
	s.actions = s.space.AppendApplicable(s.actions[:0], s.space.Parent)
	s.shuffle(s.actions)
	work := 3*s.space.StepWork() + 2*len(ahead)
	for _, action := range s.actions {
		if s.meter.Spend(work+s.space.StepWork()) != nil {
			break
		}
		work = 0
		if child, isNew := s.space.Step(id, action); isNew {
			if s.open(child, parent).goalsLeft == 0 {
				return child, true
			}
			work = s.novelty.Work()
		}
	}
	bitset.RemoveAll(s.isAhead, ahead)
	return 0, false
}

// open queues the new state in the Child cursor.
func (s *searcher) open(id ground.StateID, parent node) node {
	n := node{goalsLeft: parent.goalsLeft, passed: parent.passed, ahead: parent.ahead}
	s.changes = s.space.Child.AppendChanges(s.changes[:0], s.space.Parent)
	for _, f := range s.changes {
		if isGoal := s.isGoal.Has(int(f)); isGoal && s.space.Child.Holds(f) {
			n.goalsLeft--
		} else if isGoal {
			n.goalsLeft++
		}
		if s.isAhead.Has(int(f)) {
			n.passed++
		}
	}
	if n.goalsLeft < parent.goalsLeft {
		n.passed, n.ahead = 0, replan
	}
	s.nodes.Append(n)
	width := s.novelty.Width(int(n.goalsLeft)<<16^int(n.passed), s.space.Child, s.changes)
	s.byWidth[width-1].Push(int(n.goalsLeft), id)
	s.byRarity[coarse(s.novelty.Rarity())].Push(int(n.goalsLeft), id)
	return n
}

// coarse tells small counts apart exactly, and large ones by their magnitude.
func coarse(count int) int { return min(count, 12+bits.Len(uint(count))) }

// subgoalsAhead returns the list for the state in the Parent cursor, or replan for a dead end.
func (s *searcher) subgoalsAhead(n node) int32 {
	state := s.space.Parent
	s.facts = s.facts[:0]
	if n.ahead != replan {
		before := s.subgoals.At(int(n.ahead))
		for _, f := range before {
			if !state.Holds(f) {
				s.facts = append(s.facts, f)
			}
		}
		if len(s.facts) == len(before) {
			return n.ahead
		}
	} else if !s.planFrom(state) {
		return replan
	}
	s.subgoals.Append(s.facts)
	return int32(s.subgoals.Len() - 1)
}

// planFrom collects the new facts of a relaxed plan, and reports whether there is one.
func (s *searcher) planFrom(state ground.State) bool {
	distance := s.guide.Estimate(state, heuristic.NoParent)
	s.meter.Charge(s.guide.Work())
	s.effects = s.guide.Relaxed.AppendEffects(s.effects[:0])
	for _, e := range s.effects {
		for _, f := range s.Task.Add(e) {
			if !state.Holds(f) && s.isAhead.Insert(int(f)) {
				s.facts = append(s.facts, f)
			}
		}
	}
	return distance != heuristic.DeadEnd
}
