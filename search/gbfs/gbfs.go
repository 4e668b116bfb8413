// Package gbfs is greedy best-first search with deferred evaluation and preferred actions (Richter
// and Helmert, 2009). It is complete: it visits every reachable state before it says Unsolvable.
package gbfs

import (
	"context"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/heuristic/landmarkcount"
	"github.com/cairn-planner/cairn/heuristic/novelty"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/internal/space"
)

const accepts = space.Accepts

// Options adds guidance to the relaxed-plan heuristic. The zero value adds none.
type Options struct {
	Supporters heuristic.Supporters
	// Estimator, if set, takes the place of that relaxed plan. The back end then runs one search at a time.
	Estimator heuristic.Estimator

	Landmarks bool   // also order states by the landmark count, as LAMA does
	Novelty   bool   // also order states by their novelty, as NOLAN does
	Types     bool   // on a plateau, also try states of rare estimates and depths
	Lookahead bool   // also leap ahead along relaxed plans, as YAHSP does; not done under a hook
	Helpful   bool   // prefer all helpful actions, and not only those of the relaxed plan
	Seed      uint64 // if not 0, shuffles the successors of each state

	// Threads, if not 0, has the states on a long plateau evaluated in batches, by so many threads. The plan is the
	// same for any such number. It counts only beside no other options than Supporters, Helpful and Seed.
	Threads int
}

// New returns the back end.
func New(options Options) search.Backend { return backend{options} }

type backend struct{ Options }

type searcher struct {
	Options
	search.Problem
	meter   *limit.Meter
	shuffle space.Shuffler

	space     *space.Space
	guide     space.Guide
	landmarks *landmarkcount.Estimator // may be nil
	novelty   *novelty.Table           // may be nil
	lookahead *lookahead               // may be nil
	batch     *batch                   // may be nil

	open    openList
	nodes   packed.Rows[node] // by state
	pending packed.Rows[ground.Action]
	actions []ground.Action
	changes []ground.Fact
}

// node holds the successors of a state that have not been tried, as ranges of pending. All queues
// share it, so that each successor is tried once.
type node struct {
	preferred, all span
	depth          int32
	expanded       bool // all has been filled
}

type span struct{ next, end int }

func (b backend) Search(ctx context.Context, problem search.Problem) (search.Result, error) {
	if err := inspect.Require("greedy best-first search", problem.Task.Features(), accepts); err != nil {
		return search.Result{}, err
	}
	s := &searcher{
		Options: b.Options, Problem: problem, meter: limit.From(ctx),
		space: space.New(problem.Task), open: openList{turns: make(space.Alternation, numQueues)},
		nodes: packed.NewRows[node](1), pending: packed.NewRows[ground.Action](1), shuffle: space.NewShuffler(b.Seed),
	}
	if s.Estimator == nil {
		s.Estimator = heuristic.NewRelaxedPlan(problem.Task, b.Supporters)
	}
	var err error
	if s.guide, err = space.StartGuide(ctx, s.Estimator, problem, &s.space.Stats); err != nil {
		return search.Result{}, err
	}
	if b.Lookahead && problem.Prune == nil && s.guide.Relaxed != nil {
		if s.lookahead = newLookahead(problem.Task, problem.Goal); s.leapsToGoal(progress.From(ctx)) {
			return search.Result{Outcome: search.Solved, Plan: s.actions, Stats: s.space.Stats}, nil
		}
	}
	if b.Landmarks {
		s.landmarks = new(landmarkcount.Estimator)
		if err := s.landmarks.Start(ctx, problem.Task, problem.Start, problem.Goal); err != nil {
			return search.Result{}, err
		}
	}
	if b.Novelty {
		s.novelty = novelty.NewTable(problem.Task)
	}
	if b.Types {
		s.open.types = newTypeBuckets(b.Seed)
	}
	if b.Threads > 0 && b.Options == (Options{Supporters: b.Supporters, Helpful: b.Helpful, Seed: b.Seed, Threads: b.Threads}) {
		s.batch = new(batch)
	}
	return s.guide.Conclude(s.run())
}

func (s *searcher) run() (search.Result, error) {
	s.space.Restart(s.Start, s.Prune)
	id, from, depth, leaps := space.Root, noState, int32(0), 0
	for !s.space.Child.HoldsAll(s.Goal) {
		if s.wantsBatch() {
			s.addToBatch(depth)
		} else if s.evaluate(id, from, depth) && s.lookahead != nil {
			leaps = maxFruitlessLeaps
		}
		if leaps > 0 {
			if next, isNew := s.leap(id); isNew {
				id, from, depth, leaps = next, id, depth+1, leaps-1
				continue
			}
			if leaps = 0; s.landmarks != nil {
				s.landmarks.TurnBack()
			}
		}
		for isNew := false; !isNew; {
			if err := s.meter.Spend(s.space.StepWork()); err != nil {
				return search.Result{Stats: s.space.Stats}, err
			}
			var action ground.Action
			if from, action = s.nextMove(); from == noState {
				if s.evaluateBatch() {
					continue
				}
				return s.space.Exhausted(), nil
			}
			id, isNew = s.space.Step(from, action)
		}
		depth = s.nodes.At(int(from))[0].depth + 1
	}
	return s.space.Solved(id), nil
}

const noState ground.StateID = heuristic.NoParent

// maxDistance stands for any higher estimate, since a queue has a bucket for each.
const maxDistance = 1 << 20

// maxFruitlessLeaps is how many leaps in a row may follow the best state so far.
const maxFruitlessLeaps = 3

// evaluate opens the new state in the Child cursor, and reports whether it is the best so far.
func (s *searcher) evaluate(id, parent ground.StateID, depth int32) (isBest bool) {
	state := s.space.Child
	distance := min(s.guide.Estimate(state, int(parent)), maxDistance) // states are estimated in the order of their numbers
	work, class := s.guide.Work(), distance
	if s.landmarks != nil {
		class = s.landmarks.Estimate(state, int(parent))
		work += s.landmarks.Work()
	}
	n := node{depth: depth}
	if distance != heuristic.DeadEnd {
		n.preferred = s.store(s.guide.AppendPreferred(s.actions[:0], state, s.Helpful))
		isBest = s.open.add(byDistance, distance, id)
		if s.landmarks != nil {
			isBest = s.open.add(byLandmarks, class, id) || isBest
		}
		if s.open.types != nil {
			s.open.types.add(stateType{int32(distance), depth}, id)
		}
		if s.novelty != nil {
			s.changes = state.AppendChanges(s.changes[:0], s.space.Parent)
			s.open.addNovel(s.novelty.Width(class, state, s.changes), class, id)
			work += s.novelty.Work()
		}
	}
	s.nodes.Append(n)
	s.meter.Charge(work)
	return isBest
}

func (s *searcher) store(actions []ground.Action) span {
	s.actions = actions
	s.shuffle(actions)
	for _, action := range actions {
		s.pending.Append(action)
	}
	return span{s.pending.Len() - len(actions), s.pending.Len()}
}

// nextMove returns the next successor to try, or noState. Preferred actions come first in every queue.
func (s *searcher) nextMove() (ground.StateID, ground.Action) {
	for {
		queue, preferredOnly := s.open.next()
		if queue == nil {
			return noState, 0
		}
		for ; queue.Len() > 0; queue.Pop() {
			id := queue.Front()
			n := &s.nodes.At(int(id))[0]
			untried := &n.preferred
			if untried.next == untried.end && !preferredOnly {
				if untried = &n.all; !n.expanded {
					n.all, n.expanded = s.expand(id), true
				}
			}
			if untried.next < untried.end {
				untried.next++
				return id, s.pending.At(untried.next - 1)[0]
			}
		}
	}
}

func (s *searcher) expand(id ground.StateID) span {
	s.space.Visit(id)
	s.space.Stats.Expanded++
	all := s.store(s.space.AppendApplicable(s.actions[:0], s.space.Parent))
	s.meter.Charge(s.space.StepWork() + 8*len(s.actions))
	return all
}

// leapsToGoal tries the first leap before any tables are built. If it reaches the goal, which leaves the plan in
// actions, the work is linear in the task however long the plan is.
func (s *searcher) leapsToGoal(gauge *progress.Gauge) bool {
	s.space.Child.CopyFrom(s.Start)
	distance := s.guide.Estimate(s.Start, heuristic.NoParent)
	if s.meter.Charge(s.guide.Work()); distance == heuristic.DeadEnd {
		return false
	}
	s.followRelaxedPlan(func([]ground.Fact) { gauge.Stepped() })
	return s.space.Child.HoldsAll(s.Goal)
}

// leap adds the state that the relaxed plan of the state just evaluated leads to.
func (s *searcher) leap(from ground.StateID) (id ground.StateID, isNew bool) {
	s.followRelaxedPlan(func(changed []ground.Fact) {
		if s.landmarks != nil {
			s.landmarks.PassAmong(s.space.Child, changed)
		}
	})
	if len(s.actions) == 0 {
		return 0, false
	}
	return s.space.Leap(from, s.actions)
}

// followRelaxedPlan moves the Child cursor as far as its relaxed plan really goes, and leaves the steps in actions.
func (s *searcher) followRelaxedPlan(afterStep func(changed []ground.Fact)) {
	s.actions = s.actions[:0]
	s.lookahead.start(s.space.Child, s.guide.Relaxed)
	for changed := []ground.Fact(nil); ; afterStep(changed) {
		action, found := s.lookahead.next(s.space.Child, changed)
		if s.meter.Spend(s.lookahead.takeWork()+4*len(changed)) != nil || !found {
			return
		}
		changed, s.actions = s.space.Advance(action), append(s.actions, action)
	}
}
