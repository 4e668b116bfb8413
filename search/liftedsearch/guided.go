package liftedsearch

import (
	"slices"

	"github.com/cairn-planner/cairn/heuristic/liftedplan"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// guided is greedy best-first search on a relaxed plan. A state waits under its parent's estimate.
type guided struct {
	*world
	unary     bool
	builder   *liftedplan.Builder
	estimator *liftedplan.Estimator

	open       [4]space.Queue
	turn       int
	closed     nodeSet
	leapt      nodeSet
	novelty    novelty
	plan, next liftedplan.Plan

	best lifted.Step
}

func newGuided(w *world, unary bool) *guided {
	s := &guided{world: w, unary: unary}
	s.open[0].Push(0, root)
	return s
}

func (s *guided) advance() (open bool, err error) {
	if s.estimator == nil {
		if s.builder == nil {
			s.visit(root)
			s.builder = liftedplan.NewBuilder(s.meter, s.State, s.trueFluents(), s.unary)
		}
		if s.estimator, err = s.builder.Advance(turnWork); s.estimator != nil {
			s.builder = nil
		}
		return true, err
	}
	if s.open[0].Len() == 0 {
		return false, nil
	}
	for s.turn = (s.turn + 1) % len(s.open); s.open[s.turn].Len() == 0; {
		s.turn = (s.turn + 1) % len(s.open)
	}
	id := s.open[s.turn].Pop()
	if s.closed.has(id) {
		s.turn += len(s.open) - 1
		return true, s.meter.Spend(4)
	}
	if !s.estimate(id, &s.plan) {
		s.closed.insert(id)
		return true, nil
	}
	for s.leapt.insert(id) && s.meter.Err() == nil {
		end := s.leap()
		if end == id || s.goal != noNode || s.closed.has(end) || s.leapt.has(end) || !s.estimate(end, &s.next) {
			break
		}
		if s.next.Len() >= s.plan.Len() {
			s.open[0].Push(s.next.Len(), end)
			if s.node(end).unmet < s.node(id).unmet {
				s.open[1].Push(s.next.Len(), end)
			}
			break
		}
		s.open[0].Push(s.plan.Len(), id)
		s.open[1].Push(s.plan.Len(), id)
		id, s.plan, s.next = end, s.next, s.plan
	}
	s.closed.insert(id)
	s.visit(id)
	h := s.plan.Len()
	s.expand(func(child nodeID) {
		if s.closed.has(child) {
			return
		}
		s.open[0].Push(h, child)
		if slices.ContainsFunc(s.changes, func(l lifted.Literal) bool { return s.isGoal.Has(int(l)) || s.estimator.Wants(&s.plan, l) }) {
			s.open[1].Push(h, child)
		}
		unmet := int(s.node(child).unmet)
		if s.novelty.of(s.world, h, s.changes, nil) < 2 {
			s.open[2].Push(h, child)
		}
		if s.novelty.of(s.world, ^unmet, s.changes, nil) < 2 {
			s.open[3].Push(unmet, child)
		}
	})
	return true, nil
}

func (s *guided) estimate(id nodeID, plan *liftedplan.Plan) bool {
	s.visit(id)
	s.stats.Evaluated++
	solvable := s.estimator.Estimate(s.trueFluents(), plan)
	if solvable {
		s.gauge.Evaluated(plan.Len())
	}
	return solvable
}

const maxAchievers = 16

// leap takes real steps for as many facts of the relaxed plan as it can, and returns where that ends (Vidal, 2004).
func (s *guided) leap() nodeID {
	start, end := s.current, s.current
	for i := 0; i < s.plan.Len() && s.goal == noNode && s.meter.Err() == nil; i++ {
		p, arguments, value := s.estimator.Subgoal(&s.plan, i)
		if !slices.Contains(arguments, lifted.Unbound) {
			if a := s.Find(p, arguments); (a != lifted.NoAtom && s.Holds(a.Literal(true))) == value {
				continue
			}
		}
		tried, bestScore := 0, 0
		s.generator.Achievers(p, arguments, value, func(step lifted.Step) bool {
			s.changes = s.generator.AppendChanges(s.changes[:0], step)
			s.fit()
			score := 0
			for _, l := range s.changes {
				if s.isGoal.Has(int(l)) || s.estimator.Wants(&s.plan, l) {
					score++
				}
				if s.isGoal.Has(int(l.Not())) {
					score -= 2
				}
			}
			if tried++; tried == 1 || score > bestScore {
				s.best, bestScore = lifted.Step{Schema: step.Schema, Binding: append(s.best.Binding[:0], step.Binding...)}, score
			}
			return tried < maxAchievers
		})
		if tried > 0 {
			s.changes = s.generator.AppendChanges(s.changes[:0], s.best)
			s.visit(s.child(s.best, s.changes))
			if s.node(s.current).unmet < s.node(end).unmet {
				end = s.current
			}
		}
	}
	if end == start {
		return s.current
	}
	return end
}
