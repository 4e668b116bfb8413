package graphplan

import (
	"cmp"
	"slices"

	"github.com/cairn-planner/cairn/analysis/plangraph"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// noAction stands for a no-op, and for the goal of the whole search.
const noAction ground.Action = -1

// A step chooses the actions between two levels. It decides on a supporter for each goal, then
// settles disjunctions and threats, and hands what all that needs to the step before.
//
// Each failure comes with its blame (Kambhampati, "Planning Graph as a (Dynamic) CSP", 2000). The
// search jumps back over decisions that are not to blame, and remembers only the goals that are.
type step struct {
	*planner
	level         int              // the one that the step starts from
	before, after *plangraph.Pairs // at that level and the next

	goals      []ground.Fact
	positionOf []culprit  // by literal; nobody for one that is not a goal
	supportOf  []choice   // by position
	withGoals  bitset.Set // the literals that can hold beside all the goals

	chosen     []choice
	needs      []need      // what must hold before the step
	conditions []condition // those from index settled on still have to become needs
	settled    int

	decisions []*blame // for each decision under way, why its alternatives so far have failed
	depth     int
	failure   blame // why the last attempt failed

	subgoals, nogood, scratch []ground.Fact
}

// choice is an effect that fires in a step.
type choice struct {
	effect ground.Effect
	action ground.Action
	by     culprit
}

// need is a literal that an action, or a no-op, relies on.
type need struct {
	literal ground.Fact
	action  ground.Action
	by      culprit
}

// mark is a point to which a step can be rolled back.
type mark struct{ chosen, needs, conditions, settled int }

func newStep(p *planner, level int) *step {
	return &step{planner: p, level: level, before: p.graph.Level(level)}
}

func (s *step) mark() mark { return mark{len(s.chosen), len(s.needs), len(s.conditions), s.settled} }

func (s *step) rollBack(to mark) {
	s.chosen, s.needs = s.chosen[:to.chosen], s.needs[:to.needs]
	s.conditions, s.settled = s.conditions[:to.conditions], to.settled
}

// allow reports whether some facts can all hold before the step.
func (s *step) allow(facts []ground.Fact) bool {
	return s.requireAll(facts, noAction, nobody) && s.settle()
}

// achieve reports whether some goals can all hold after the step. If not, it returns those to blame.
func (s *step) achieve(goals []ground.Fact) (nogood []ground.Fact, ok bool) {
	if s.positionOf == nil {
		s.positionOf = slices.Repeat([]culprit{nobody}, s.Len())
		s.after, s.withGoals = s.graph.Level(s.level+1), bitset.New(s.Len())
	}
	for _, f := range s.goals {
		s.positionOf[f] = nobody
	}
	// The goals that appear late in the graph have the fewest supporters.
	s.goals = append(s.goals[:0], goals...)
	slices.SortFunc(s.goals, func(f, g ground.Fact) int {
		return cmp.Or(s.graph.FirstLevel(g)-s.graph.FirstLevel(f), int(f-g))
	})
	for i, f := range s.goals {
		s.positionOf[f] = culprit(i)
	}
	s.after.Beside(s.withGoals, goals)
	s.work += len(goals) * (10 + len(s.withGoals)/4)
	s.supportOf = slices.Grow(s.supportOf[:0], len(goals))[:len(goals)]
	s.rollBack(mark{})
	s.depth = 0

	if s.support(0) {
		return nil, true
	}
	s.nogood = s.nogood[:0]
	for i, f := range s.goals {
		if s.failure.Has(culprit(i)) {
			s.nogood = append(s.nogood, f)
		}
	}
	return s.nogood, false
}

// support decides on a supporter for each goal from a position on, no-ops first.
func (s *step) support(position int) bool {
	if position == len(s.goals) {
		return s.settle()
	}
	goal := s.goals[position]
	if !s.contested.Has(int(goal)) {
		for _, c := range s.chosen {
			if slices.Contains(s.Adds(c.effect), goal) {
				return s.support(position + 1)
			}
		}
	}

	d := s.decide()
	if s.before.Has(goal, goal) {
		s.supportOf[position] = choice{action: noAction, by: d.self}
		if s.require(goal, noAction, d.self) && s.support(position+1) {
			return true
		}
		if !s.retry(d) {
			return false
		}
	}
	for _, supporter := range s.graph.Supporters(goal) {
		if int(supporter.Level) > s.level {
			break
		}
		if obstacle := s.obstacle(supporter.Effect); obstacle != nobody {
			d.reasons.add(obstacle)
			continue
		}
		s.actionsTried++
		c := choice{supporter.Effect, s.task.ActionOf(supporter.Effect), d.self}
		s.supportOf[position] = c
		s.chosen = append(s.chosen, c)
		for _, f := range s.Needs(c.effect) {
			s.addNeed(f, c.action, d.self)
		}
		if s.support(position + 1) {
			return true
		}
		if !s.retry(d) {
			return false
		}
	}
	return s.giveUp(d, culprit(position), nobody)
}

// obstacle returns what keeps an effect out of the step, or nobody.
func (s *step) obstacle(e ground.Effect) culprit {
	s.work += 4 + len(s.needs)/2
	for _, f := range s.Deletes(e) {
		if goal := s.positionOf[f]; goal != nobody && !s.contested.Has(int(f)) {
			return goal
		}
	}
	if s.strips {
		// Then all that the effect adds holds after the step, beside the goals.
		for _, f := range s.Adds(e) {
			if !s.withGoals.Has(int(f)) {
				row := s.after.Row(f)
				return culprit(slices.IndexFunc(s.goals, func(g ground.Fact) bool { return !row.Has(int(g)) }))
			}
		}
	}
	needs := s.Needs(e)
	for _, n := range s.needs {
		row := s.before.Row(n.literal)
		for _, f := range needs {
			if !row.Has(int(f)) {
				return n.by
			}
		}
	}
	for _, c := range s.chosen {
		if s.Interfere(e, c.effect) && c.action != s.task.ActionOf(e) {
			return c.by
		}
	}
	return nobody
}

// regress hands the needs to the step before.
func (s *step) regress() bool {
	s.subgoals = s.subgoals[:0]
	for _, n := range s.needs {
		if !s.IsDerived(n.literal) && !s.IsAlways(n.literal) && !slices.Contains(s.subgoals, n.literal) {
			s.subgoals = append(s.subgoals, n.literal)
		}
	}
	s.work += len(s.needs) * (4 + len(s.needs)/8)
	nogood, ok := s.planner.achieve(s.subgoals, s.level)
	if ok {
		return true
	}
	s.failure.Clear()
	for _, f := range nogood {
		s.failure.add(s.needs[slices.IndexFunc(s.needs, func(n need) bool { return n.literal == f })].by)
	}
	return false
}

// decision is a choice among alternatives that is under way.
type decision struct {
	self    culprit
	start   mark
	reasons *blame
}

func (s *step) decide() decision {
	if s.depth == len(s.decisions) {
		s.decisions = append(s.decisions, new(blame))
	}
	d := decision{self: culprit(len(s.goals) + s.depth), start: s.mark(), reasons: s.decisions[s.depth]}
	d.reasons.Clear()
	s.depth++
	return d
}

// retry undoes an alternative that has failed, and reports whether another one could do better.
// If not, the decision is over.
func (s *step) retry(d decision) bool {
	s.rollBack(d.start)
	err := s.meter.Spend(10 + s.work)
	s.work = 0
	if err != nil || !s.failure.Has(d.self) {
		s.depth--
		return false
	}
	d.reasons.Or(&s.failure.Growing)
	return true
}

// giveUp ends a decision whose alternatives have all failed. The blame passes to what called for it.
func (s *step) giveUp(d decision, cause, otherCause culprit) bool {
	s.depth--
	s.failure, *d.reasons = *d.reasons, s.failure
	s.failure.Remove(d.self)
	s.failure.add(cause)
	s.failure.add(otherCause)
	return false
}

// appendActions appends each chosen action once.
func (s *step) appendActions(plan []ground.Action) []ground.Action {
	first := len(plan)
	for _, c := range s.chosen {
		if !slices.Contains(plan[first:], c.action) {
			plan = append(plan, c.action)
		}
	}
	return plan
}
