package astar

import (
	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/heuristic/lmcut"
	"github.com/cairn-planner/cairn/internal/ticks"
)

// expand generates the successors of a node that is in line at some f, and whose state is loaded.
//
// While few nodes come back for more, the first expansion is partial (Yoshizumi, Miura and Ishida, 2000): it keeps
// only the successors with that f, and puts the node back in line for the rest.
func (s *searcher) expand(id nodeID, f ticks.Count) (work int) {
	isPartial := false
	if n := s.node(id); n.expanded {
		s.reexpansions++
	} else {
		s.stats.Expanded++
		n.expanded, n.kept = true, s.keep(s.state)
		isPartial = reexpansionShare*s.reexpansions <= s.stats.Expanded+reexpansionTrial
	}
	n, rest := *s.node(id), rank{f: ticks.Infinite}
	isDeferred := func(r rank) bool {
		later := isPartial && f.Less(r.f)
		if later && r.isBefore(rest) {
			rest = r
		}
		return later || !r.f.Less(s.limit)
	}
	s.actions, work = s.partialOrder.prune(s.state, s.sim.AppendApplicable(s.actions[:0], s.state))
	for _, a := range s.actions {
		g, h := n.g.Plus(s.costs.step(s.state, a)), s.guide.beforeStep(&n, a)
		if work += 8; isDeferred(s.rank(g, h)) {
			continue
		}
		work += s.stepWork / 3
		if s.sim.Apply(s.state, a, s.child); s.Prune != nil && s.Prune(s.state, a, s.child) {
			s.stats.Pruned++
			continue
		}
		if isPartial {
			own, estimating := s.guide.onArrival(s.child)
			if work, h = work+estimating, max(h, own); own == heuristic.DeadEnd || isDeferred(s.rank(g, h)) {
				continue
			}
		}
		work += s.stepWork + s.reach(node{g: g, parent: id, action: a}, h, isPartial)
	}
	s.enqueue(rest, id)
	return work
}

// reach opens a node for the child state, unless a path to it is known that is as cheap.
func (s *searcher) reach(n node, h int32, isEstimated bool) (work int) {
	var isNew bool
	if n.class, isNew, work = s.classify(s.child); isNew {
		s.states.Append(stateInfo{noNode, 0})
		s.stats.Evaluated++
		s.gauge.Evaluated(-1) // in grains, the estimate would tell a reader nothing
	}
	info := s.info(n.class)
	if isNew && !isEstimated {
		own, estimating := s.guide.onArrival(s.child)
		info.h, work = own, work+estimating
	}
	if !info.raise(h) || !isNew && !n.g.Less(s.node(info.cheapest).g) {
		return work
	}
	info.cheapest, n.landmarks = nodeID(s.nodes.Len()), lmcut.NoRecord
	s.nodes.Append(n)
	if info.h == 0 && s.child.HoldsAll(s.Goal) {
		s.limit, s.best = n.g, info.cheapest
	}
	s.enqueue(s.rank(n.g, info.h), info.cheapest)
	return work
}
