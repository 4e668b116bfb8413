package graphplan

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// condition is a disjunction that an action relies on: a derived fact, one of whose rules must
// apply, or else a conjunction, one of whose literals must be false.
type condition struct {
	derived     ground.Fact // NoFact for a conjunction
	conjunction []ground.Fact

	action         ground.Action
	cause, another culprit
}

// require makes a literal a need, unless it cannot hold with the other needs.
func (s *step) require(f ground.Fact, action ground.Action, by culprit) bool {
	s.work += 2 + len(s.needs)/2
	row := s.before.Row(f)
	if !row.Has(int(f)) {
		return s.fail(by, nobody)
	}
	for _, n := range s.needs {
		if !row.Has(int(n.literal)) {
			return s.fail(by, n.by)
		}
	}
	s.addNeed(f, action, by)
	return true
}

func (s *step) requireAll(literals []ground.Fact, action ground.Action, by culprit) bool {
	for _, f := range literals {
		if !s.require(f, action, by) {
			return false
		}
	}
	return true
}

// requireFalse makes the opposite of a literal a need.
func (s *step) requireFalse(f ground.Fact, action ground.Action, by culprit) bool {
	if opposite := s.Opposite(f); opposite != ground.NoFact {
		return s.require(opposite, action, by)
	}
	s.refute(f, action, by) // only a derived fact can lack an opposite
	return true
}

// addNeed makes a literal a need without a check. What a derived one rests on is settled later.
func (s *step) addNeed(f ground.Fact, action ground.Action, by culprit) {
	switch {
	case !s.IsDerived(f):
	case s.hasNeed(f, action):
		return
	case s.IsNegation(f):
		s.refute(s.Opposite(f), action, by)
	default:
		s.conditions = append(s.conditions, condition{derived: f, action: action, cause: by, another: nobody})
	}
	s.needs = append(s.needs, need{f, action, by})
}

// refute requires that no rule for a derived fact applies.
func (s *step) refute(f ground.Fact, action ground.Action, by culprit) {
	for _, r := range s.task.Definers(f) {
		_, body := s.task.Rule(r)
		s.conditions = append(s.conditions, condition{ground.NoFact, body, action, by, nobody})
	}
}

func (s *step) hasNeed(f ground.Fact, action ground.Action) bool {
	s.work += len(s.needs) / 2
	return slices.ContainsFunc(s.needs, func(n need) bool { return n.literal == f && n.action == action })
}

func (s *step) fail(one, other culprit) bool {
	s.failure.Clear()
	s.failure.add(one)
	s.failure.add(other)
	return false
}

// settle turns the open conditions into needs, keeps harmful effects from firing, and regresses.
func (s *step) settle() bool {
	if s.settled == len(s.conditions) && (s.strips || !s.confrontThreat()) {
		return s.regress()
	}
	c := s.conditions[s.settled]
	s.settled++
	if c.derived != ground.NoFact {
		return s.derive(c)
	}
	return s.falsify(c)
}

// derive decides on a rule for a derived fact.
func (s *step) derive(c condition) bool {
	d := s.decide()
	for _, r := range s.task.Definers(c.derived) {
		_, body := s.task.Rule(r)
		if s.requireAll(body, c.action, d.self) && s.settle() {
			return true
		}
		if !s.retry(d) {
			return false
		}
	}
	return s.giveUp(d, c.cause, c.another)
}

// falsify decides on a literal of a conjunction to be false.
func (s *step) falsify(c condition) bool {
	if slices.ContainsFunc(c.conjunction, func(f ground.Fact) bool { return s.hasNeed(s.Opposite(f), c.action) }) {
		return s.settle()
	}
	d := s.decide()
	for _, f := range c.conjunction {
		if s.requireFalse(f, c.action, d.self) && s.settle() {
			return true
		}
		if !s.retry(d) {
			return false
		}
	}
	return s.giveUp(d, c.cause, c.another)
}

// confrontThreat looks for an effect of a chosen action that would do harm, and is still free to
// fire. It requires that effect's condition to be false, which for an unconditional one is a failure.
func (s *step) confrontThreat() (found bool) {
	for i, c := range s.chosen {
		if slices.ContainsFunc(s.chosen[:i], func(earlier choice) bool { return earlier.action == c.action }) {
			continue
		}
		for e := range inspect.Effects(s.task, c.action) {
			victim := s.victim(e, c.action)
			if victim == nobody {
				continue
			}
			var conjunction []ground.Fact
			if e != ground.Effect(c.action) {
				conjunction = s.task.Condition(e)
			}
			if !s.isFalsified(conjunction, c.action) {
				s.conditions = append(s.conditions, condition{ground.NoFact, conjunction, c.action, c.by, victim})
				return true
			}
		}
	}
	return false
}

func (s *step) isFalsified(conjunction []ground.Fact, action ground.Action) bool {
	s.work += len(s.conditions)
	return slices.ContainsFunc(s.conditions, func(c condition) bool {
		return c.derived == ground.NoFact && c.action == action && slices.Equal(c.conjunction, conjunction)
	})
}

// victim returns who would suffer if an effect fired, or nobody.
func (s *step) victim(e ground.Effect, action ground.Action) culprit {
	s.scratch = s.AppendDeletes(s.scratch[:0], e)
	s.work += 4 + len(s.scratch)*len(s.needs)/2
	for _, f := range s.scratch {
		if goal := s.positionOf[f]; goal != nobody {
			if !s.contested.Has(int(f)) {
				return goal
			}
			// An action's add of an atom wins over its own delete.
			if support := s.supportOf[goal]; support.action != action || s.IsNegation(f) {
				return support.by
			}
		}
		for _, n := range s.needs {
			if n.literal == f && n.action != action {
				return n.by
			}
		}
	}
	return nobody
}
