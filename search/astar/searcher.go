package astar

import (
	"math"
	"slices"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/heuristic/lmcut"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// searcher is one A* search, which can be stopped and taken up again. It reopens states, since its
// estimates are not consistent.
//
// A node gets its LM-cut estimate only when it is first in line. Until then it is ranked by the landmarks
// that it inherits, so most nodes beyond the optimal cost never get one.
type searcher struct {
	search.Problem
	prices *prices
	cuts   *lmcut.Estimator

	sim      *ground.Simulator
	registry *ground.Registry
	states   packed.Rows[stateInfo]
	nodes    packed.Rows[node]
	open     openList

	// In ticks: no plan costs less than lower, and only those below limit are of interest.
	lower, limit float64
	best         nodeID // the end of a plan that costs limit, or noNode
	stats        search.Stats
	gauge        *progress.Gauge

	state, child ground.State
	actions      []ground.Action
	stepWork     int
}

type nodeID int32

const noNode nodeID = -1

// A node is a path to a state. A cheaper path makes a new node.
type node struct {
	g         float64
	parent    nodeID
	action    ground.Action
	state     ground.StateID
	landmarks lmcut.Record
}

type stateInfo struct {
	cheapest nodeID
	h        int32 // the highest estimate so far, or heuristic.DeadEnd
}

func newSearcher(meter *limit.Meter, problem search.Problem, prices *prices) *searcher {
	task := problem.Task
	s := &searcher{
		Problem: problem, prices: prices, cuts: lmcut.New(meter, task, problem.Goal, prices.whole),
		sim: task.NewSimulator(), registry: task.NewRegistry(),
		states: packed.NewRows[stateInfo](1), nodes: packed.NewRows[node](1), open: openList{byRank: map[rank]*bucket{}},
		limit: math.Inf(1), best: noNode, gauge: new(progress.Gauge),
		state: task.Initial(), child: problem.Start.Clone(), stepWork: space.StepWork(task),
	}
	s.reach(node{parent: noNode}, 0)
	return s
}

func (s *searcher) node(id nodeID) *node { return &s.nodes.At(int(id))[0] }

func (s *searcher) info(id ground.StateID) *stateInfo { return &s.states.At(int(id))[0] }

func (s *searcher) rank(g float64, h int32) rank { return rank{g + s.prices.grain*float64(h), h} }

// tighten gives up on plans that cost a limit or more.
func (s *searcher) tighten(limit float64) {
	if limit <= s.limit {
		s.limit, s.best = limit, noNode
	}
}

// advance deals with one node. It returns false when no plan below the limit is left.
func (s *searcher) advance(meter *limit.Meter) bool {
	if s.open.isEmpty() || s.open.lowest().f >= s.limit {
		s.lower = s.limit
		return false
	}
	r := s.open.lowest()
	s.lower = max(s.lower, r.f)
	id := s.open.pop()
	n := s.node(id)
	info := s.info(n.state)
	if info.cheapest != id || info.h == heuristic.DeadEnd {
		return true
	}
	s.registry.Load(n.state, s.state)
	if n.landmarks == lmcut.NoRecord && !s.estimate(meter, n, info) {
		return true
	}
	if now := s.rank(n.g, info.h); now.f > r.f {
		s.enqueue(now, id)
		return true
	}
	_ = meter.Spend(s.expand(id)) // the caller asks the meter
	return true
}

// estimate gives a node its landmarks, and reports whether it may lead to the goal.
func (s *searcher) estimate(meter *limit.Meter, n *node, info *stateInfo) bool {
	inherited := lmcut.NoRecord
	if n.parent != noNode {
		inherited = s.node(n.parent).landmarks
	}
	s.stats.Evaluated++
	var h int32
	if h, n.landmarks = s.cuts.Estimate(meter, s.state, inherited, n.action); h == heuristic.DeadEnd || h > info.h {
		info.h = h
	}
	s.gauge.Evaluated(-1) // in grains, the estimate would tell a reader nothing
	return h != heuristic.DeadEnd
}

func (s *searcher) enqueue(r rank, id nodeID) {
	if r.f < s.limit {
		s.open.push(r, id)
	}
}

// expand generates the successors of the node whose state is loaded, and returns the work.
func (s *searcher) expand(id nodeID) (work int) {
	s.stats.Expanded++
	n := *s.node(id)
	s.actions = s.sim.AppendApplicable(s.actions[:0], s.state)
	for _, a := range s.actions {
		g, h := n.g+s.prices.step(s.state, a), s.cuts.After(n.landmarks, a)
		if s.rank(g, h).f >= s.limit {
			continue
		}
		work += s.stepWork
		if s.sim.Apply(s.state, a, s.child); s.Prune != nil && s.Prune(s.state, a, s.child) {
			s.stats.Pruned++
			continue
		}
		s.reach(node{g: g, parent: id, action: a}, h)
	}
	return work + s.stepWork + 4*len(s.actions)
}

// reach opens a node for the child state, unless a path to it is known that is as cheap.
func (s *searcher) reach(n node, h int32) {
	var isNew bool
	if n.state, isNew = s.registry.Insert(s.child); isNew {
		s.states.Append(stateInfo{noNode, 0})
	}
	info := s.info(n.state)
	if info.h == heuristic.DeadEnd {
		return
	}
	if info.h = max(info.h, h); !isNew && s.node(info.cheapest).g <= n.g {
		return
	}
	info.cheapest, n.landmarks = nodeID(s.nodes.Len()), lmcut.NoRecord
	s.nodes.Append(n)
	if info.h == 0 && s.child.HoldsAll(s.Goal) {
		s.limit, s.best = n.g, info.cheapest
	}
	s.enqueue(s.rank(n.g, info.h), info.cheapest)
}

// result returns the outcome of a search that has ended.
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
