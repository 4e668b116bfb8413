package liftedsearch

import (
	"slices"

	"github.com/cairn-planner/cairn/heuristic/liftedplan"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// guided is greedy best-first search on a relaxed plan, with deferred evaluation: a state waits under its parent's
// estimate. It is complete, unless the relaxation is too large to build.
type guided struct {
	expander
	relaxation liftedplan.Relaxation
	builder    *liftedplan.Builder   // only while it is at work
	estimator  *liftedplan.Estimator // nil until then
	plan, next liftedplan.Plan

	open          [numQueues]packed.IntHeap[nodeID]
	turn          int
	closed, leapt nodeSet
	novelty       novelty
	best          lifted.Step // scratch of bestAchiever
}

// The queues, which take turns.
const (
	allStates     = iota
	helpfulStates // those after a step that adds a goal or a fact of the relaxed plan
	novelStates   // those with an atom that is new for their number of unmet goals, by which they are ordered
	numQueues
)

func newGuided(w *world, relaxation liftedplan.Relaxation) *guided {
	s := &guided{expander: newExpander(w), relaxation: relaxation, novelty: newNovelty(w.meter, atomBits)}
	s.open[allStates].Push(0, root)
	return s
}

func (s *guided) advance() status {
	if s.estimator == nil {
		return s.build()
	}
	id := s.pop()
	if id == noNode {
		return exhausted
	}
	if s.visit(id); s.isSymmetricDuplicate() || !s.estimate(&s.plan) {
		s.closed.Insert(id)
		return running
	}
	s.visit(s.leapWhileBetter())
	if s.expand(s.push) {
		s.closed.Insert(s.current)
	} else {
		s.open[allStates].Push(s.plan.Len(), s.current)
	}
	return running
}

func (s *guided) build() status {
	if s.builder == nil {
		s.visit(root)
		s.builder = liftedplan.NewBuilder(s.meter, s.State, s.trueFluents(), s.relaxation)
	}
	var err error
	if s.estimator, err = s.builder.Advance(turnWork); err != nil || s.estimator != nil {
		s.builder = nil
	}
	if err != nil {
		return gaveUp
	}
	return running
}

// pop returns a state that is not closed from the next queue that has one, or noNode.
func (s *guided) pop() nodeID {
	for range numQueues {
		s.turn = (s.turn + 1) % numQueues
		for open := &s.open[s.turn]; open.Len() > 0 && s.meter.Spend(passWork) == nil; {
			if _, id := open.Pop(); !s.closed.Has(id) {
				return id
			}
		}
	}
	return noNode
}

func (s *guided) push(step lifted.Step, changes []lifted.Literal) {
	id := s.child(step, changes)
	if s.closed.Has(id) {
		return
	}
	s.open[allStates].Push(s.plan.Len(), id)
	if slices.ContainsFunc(changes, s.isWanted) {
		s.open[helpfulStates].Push(s.plan.Len(), id)
	}
	if s.novelty.rank(s.unmet(id), changes, nil) == newAtom {
		s.open[novelStates].Push(s.unmet(id), id)
	}
}

func (s *guided) isWanted(l lifted.Literal) bool { return s.isGoal(l) || s.estimator.Wants(&s.plan, l) }

// estimate finds a relaxed plan from the current state, or returns false for a dead end.
func (s *guided) estimate(plan *liftedplan.Plan) bool {
	if !s.estimator.Estimate(s.trueFluents(), plan) {
		s.countState()
		return false
	}
	s.stats.Evaluated++
	s.gauge.Evaluated(plan.Len())
	return true
}
