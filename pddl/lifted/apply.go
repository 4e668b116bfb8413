package lifted

// Applies reports whether a step's precondition holds.
func (s *State) Applies(step Step) bool {
	condition := &step.Schema.Precondition
	for i := range condition.Present {
		if holds, _ := s.Test(&condition.Present[i], step.Binding); !holds {
			return false
		}
	}
	return !s.violates(condition, step.Binding)
}

// violates reports whether a negative part of a condition is bound, and false.
func (s *State) violates(c *Condition, binding Binding) bool {
	for _, pair := range c.Distinct {
		if value := pair[0].Value(binding); value != Unbound && value == pair[1].Value(binding) {
			return true
		}
	}
	for i := range c.Absent {
		if holds, _ := s.Test(&c.Absent[i], binding); holds {
			return true
		}
	}
	return false
}

// Apply takes a step, and appends the literals that it made true, in an order that suits Undo. If the
// meter has stopped, some effects may be missing.
func (s *State) Apply(step Step, changes []Literal) []Literal {
	s.pending, s.binding = s.pending[:0], append(s.binding[:0], step.Binding...)
	for i := range step.Schema.Effects {
		e := &step.Schema.Effects[i]
		s.Solve(step.Schema, &e.Condition, s.binding, func() bool {
			for j := range e.Delete {
				s.pending = append(s.pending, s.Instantiate(&e.Delete[j], s.binding).Literal(false))
			}
			for j := range e.Add {
				s.pending = append(s.pending, s.Instantiate(&e.Add[j], s.binding).Literal(true))
			}
			return true
		})
	}
	// All deletes come first, so that an add wins.
	for _, value := range [...]bool{false, true} {
		for _, l := range s.pending {
			if l.Value() == value && s.Set(l) {
				changes = append(changes, l)
			}
		}
	}
	_ = s.meter.Spend(2 * atomWork * len(s.pending)) // the meter keeps its error for the caller's loop
	return changes
}
