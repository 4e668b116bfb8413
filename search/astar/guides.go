package astar

import (
	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/heuristic/lmcut"
	"github.com/cairn-planner/cairn/heuristic/pattern"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// A guide gives a search estimates, or heuristic.DeadEnd, at three moments. Each may take more work
// than the one before, and any may be 0.
type guide interface {
	// beforeStep estimates the state that an action leads to from a node.
	beforeStep(n *node, a ground.Action) int32
	// onArrival estimates a state that has just been generated.
	onArrival(state ground.State) (h int32, work int)
	// inLine estimates the state of a node that is expanded next, unless its estimate exceeds the given one.
	inLine(meter *limit.Meter, s *searcher, n *node, known int32) int32
}

// cutGuide is LM-cut. A node is ranked by the landmarks that it inherits until it is first in line, so most
// nodes beyond the optimal cost never get an estimate of their own.
type cutGuide struct{ cuts *lmcut.Estimator }

func newCutGuide(meter *limit.Meter, task *ground.Task, goal []ground.Fact, costs *scaledCosts) guide {
	return cutGuide{lmcut.New(meter, task, goal, costs.whole)}
}

func (g cutGuide) beforeStep(n *node, a ground.Action) int32 { return g.cuts.After(n.landmarks, a) }

func (cutGuide) onArrival(ground.State) (h int32, work int) { return 0, 0 }

func (g cutGuide) inLine(meter *limit.Meter, s *searcher, n *node, _ int32) (h int32) {
	if n.landmarks != lmcut.NoRecord {
		return 0
	}
	inherited := lmcut.NoRecord
	if n.parent != noNode {
		inherited = s.node(n.parent).landmarks
	}
	h, n.landmarks = g.cuts.Estimate(meter, s.state, inherited, n.action)
	return h
}

// patternGuide is pattern databases. They learn on states that are about to be expanded: the less often, the
// more lessons fail.
type patternGuide struct {
	patterns   *pattern.Estimator
	nextLesson int64 // in the work of the search
	pause      int64 // after a lesson, in eighths of its work
}

func (*patternGuide) beforeStep(*node, ground.Action) int32 { return 0 }

func (g *patternGuide) onArrival(state ground.State) (h int32, work int) {
	return g.patterns.Estimate(state)
}

func (g *patternGuide) inLine(meter *limit.Meter, s *searcher, _ *node, known int32) int32 {
	h, work := g.patterns.Estimate(s.state)
	if meter.Spend(work) != nil || h == heuristic.DeadEnd || h > known || s.spent < g.nextLesson {
		return h
	}
	before := meter.Spent()
	if g.patterns.Learn(meter, s.state) {
		g.pause = max(g.pause/2, shortestPause)
	} else {
		g.pause = min(g.pause+g.pause/2+1, longestPause)
	}
	lesson := meter.Spent() - before
	g.nextLesson = s.spent + lesson + lesson*g.pause/8
	h, _ = g.patterns.Estimate(s.state)
	return h
}
