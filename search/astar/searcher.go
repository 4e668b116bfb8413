package astar

import (
	"slices"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/heuristic/lmcut"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/internal/ticks"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/astar/internal/symmetry"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// searcher is one A* search, which can be stopped and taken up again. It reopens states, since its
// estimates are not consistent.
type searcher struct {
	search.Problem
	costs        *scaledCosts
	guide        guide
	partialOrder partialOrderReduction
	gauge        *progress.Gauge

	stateStore
	states packed.Rows[stateInfo] // by class
	nodes  packed.Rows[node]
	open   openList

	// No plan costs less than lower, and only those below limit are of interest.
	lower, limit ticks.Count
	best         nodeID // the end of a plan that costs limit, or noNode
	stats        search.Stats
	spent        int64
	reexpansions int64 // nodes that came back for the rest of their successors

	state, child ground.State
	actions      []ground.Action
	stepWork     int
}

type nodeID int32

const noNode nodeID = -1

// A node is a path to a state. A cheaper path makes a new node.
type node struct {
	g           ticks.Count
	parent      nodeID
	action      ground.Action
	class, kept ground.StateID // the numbers of its state in the stateStore
	landmarks   lmcut.Record
	expanded    bool
}

type stateInfo struct {
	cheapest nodeID
	h        int32 // the highest estimate so far, or heuristic.DeadEnd
}

// raise takes note of an estimate, and reports whether the goal may still be reached.
func (i *stateInfo) raise(h int32) (alive bool) {
	if i.h != heuristic.DeadEnd && (h == heuristic.DeadEnd || h > i.h) {
		i.h = h
	}
	return i.h != heuristic.DeadEnd
}

func newSearcher(problem search.Problem, costs *scaledCosts, guide guide, symmetries *symmetry.Group, gauge *progress.Gauge) *searcher {
	task := problem.Task
	s := &searcher{
		Problem: problem, costs: costs, guide: guide, gauge: gauge,
		stateStore: newStateStore(task, problem.Start, symmetries),
		states:     packed.NewRows[stateInfo](1), nodes: packed.NewRows[node](1), open: openList{byRank: map[rank]*bucket{}},
		limit: ticks.Infinite, best: noNode,
		state: task.Initial(), child: problem.Start.Clone(), stepWork: space.StepWork(task),
	}
	s.reach(node{parent: noNode}, 0, false)
	return s
}

// node returns nil for noNode. The pointer is valid until the next node is made.
func (s *searcher) node(id nodeID) *node {
	if id == noNode {
		return nil
	}
	return &s.nodes.At(int(id))[0]
}

func (s *searcher) info(class ground.StateID) *stateInfo { return &s.states.At(int(class))[0] }

func (s *searcher) rank(g ticks.Count, h int32) rank {
	return rank{g.Plus(s.costs.grain.Times(uint64(h))), h}
}

// tighten gives up on plans that cost a limit or more.
func (s *searcher) tighten(limit ticks.Count) {
	if !s.limit.Less(limit) {
		s.limit, s.best = limit, noNode
	}
}

// run searches for about some work, or until the meter stops. It reports whether no plan below the limit is left.
func (s *searcher) run(meter *limit.Meter, work int64) (done bool) {
	for end := s.spent + work; ; {
		if s.open.isEmpty() || !s.open.lowest().f.Less(s.limit) {
			s.lower = s.limit
			return true
		}
		if f := s.open.lowest().f; s.lower.Less(f) {
			s.lower = f
		}
		if s.spent >= end || meter.Err() != nil {
			return false
		}
		before := meter.Spent()
		meter.Charge(s.stepWork + s.advance(meter))
		s.spent += meter.Spent() - before
	}
}

// advance deals with the first node in line, and returns the work that is not yet on the meter.
func (s *searcher) advance(meter *limit.Meter) (work int) {
	f := s.open.lowest().f
	id := s.open.pop()
	n := s.node(id)
	info := s.info(n.class)
	if info.cheapest != id || info.h == heuristic.DeadEnd {
		return 0
	}
	if !f.Less(s.rank(n.g, info.h).f) {
		if s.load(n, s.node(n.parent), s.state); !info.raise(s.guide.inLine(meter, s, n, info.h)) {
			return 0
		}
	}
	if now := s.rank(n.g, info.h); f.Less(now.f) {
		s.enqueue(now, id)
		return 0
	}
	return s.expand(id, f)
}

func (s *searcher) enqueue(r rank, id nodeID) {
	if r.f.Less(s.limit) {
		s.open.push(r, id)
	}
}

// result returns the outcome of a search that is done.
func (s *searcher) result() search.Result {
	result := search.Result{Outcome: search.Unsolvable, Stats: s.stats}
	if s.best != noNode {
		result.Outcome = search.Solved
		for n := s.node(s.best); n.parent != noNode; n = s.node(n.parent) {
			result.Plan = append(result.Plan, n.action)
		}
		slices.Reverse(result.Plan)
	} else if s.stats.Pruned > 0 {
		result.Outcome = search.GaveUp
	}
	return result
}
