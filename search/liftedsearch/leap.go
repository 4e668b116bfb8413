package liftedsearch

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/lifted"
)

const (
	// maxAchievers is how many of the steps for one fact are compared. There may be millions.
	maxAchievers = 16
	// lostGoalPenalty makes undoing a goal count for more than reaching a fact of the relaxed plan.
	lostGoalPenalty = 2
)

// leapWhileBetter leaps from the current state for as long as the relaxed plan gets shorter. It returns the best
// state, whose relaxed plan is then s.plan. The states that it passes over wait in the queues.
func (s *guided) leapWhileBetter() nodeID {
	best := s.current
	for s.leapt.Insert(best) {
		end := s.leap()
		if s.isOver() || s.closed.Has(end) || s.leapt.Has(end) {
			break
		}
		if s.visit(end); !s.estimate(&s.next) {
			break
		}
		if s.next.Len() >= s.plan.Len() {
			s.open[allStates].Push(s.next.Len(), end)
			if s.unmet(end) < s.unmet(best) {
				s.open[helpfulStates].Push(s.next.Len(), end)
			}
			break
		}
		s.open[allStates].Push(s.plan.Len(), best)
		s.open[helpfulStates].Push(s.plan.Len(), best)
		best, s.plan, s.next = end, s.next, s.plan
	}
	return best
}

// leap takes real steps for as many facts of the relaxed plan as it can (Vidal, 2004). It returns the state on the
// way with the fewest unmet goals, or the last one if none has fewer than the first.
func (s *guided) leap() nodeID {
	start, end := s.current, s.current
	for i := 0; i < s.plan.Len() && !s.isOver(); i++ {
		if step, found := s.bestAchiever(s.estimator.Subgoal(&s.plan, i)); found {
			if s.pass(s.child(step, s.changesOf(step))); s.unmet(s.current) < s.unmet(end) {
				end = s.current
			}
		}
	}
	if s.countDerivedGoals(); end == start || s.unmet(s.current) < s.unmet(end) {
		return s.current
	}
	return end
}

// bestAchiever returns, for a fact that does not hold, the applicable step that also does most for the relaxed plan.
func (s *guided) bestAchiever(p lifted.Predicate, arguments []lifted.Object, value bool) (_ lifted.Step, found bool) {
	if s.meter.Charge(passWork); s.Task().IsDerived(p) {
		return lifted.Step{}, false
	}
	if !slices.Contains(arguments, lifted.Unbound) {
		if a := s.Find(p, arguments); (a != lifted.NoAtom && s.Holds(a.Literal(true))) == value {
			return lifted.Step{}, false
		}
	}
	tried, bestScore := 0, 0
	s.generator.Achievers(p, arguments, value, func(step lifted.Step) bool {
		score := 0
		for _, l := range s.changesOf(step) {
			if s.isWanted(l) {
				score++
			}
			if s.isGoal(l.Not()) {
				score -= lostGoalPenalty
			}
		}
		if tried++; tried == 1 || score > bestScore {
			s.best, bestScore = lifted.Step{Schema: step.Schema, Binding: append(s.best.Binding[:0], step.Binding...)}, score
		}
		return tried < maxAchievers
	})
	return s.best, tried > 0
}
