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

// Confuses reports whether a binding gives one object to two terms that the condition wants distinct.
func (c *Condition) Confuses(binding Binding) bool {
	for _, pair := range c.distinct {
		if value := pair[0].Value(binding); value != Unbound && value == pair[1].Value(binding) {
			return true
		}
	}
	return false
}

// violates reports whether a negative or derived part of a condition is bound, and false.
func (s *State) violates(c *Condition, binding Binding) bool {
	if c.Confuses(binding) {
		return true
	}
	for i := range c.Absent {
		if holds, _ := s.Test(&c.Absent[i], binding); holds {
			return true
		}
	}
	for i := 0; s.fixpoints != nil && i < len(c.Present); i++ {
		if p := &c.Present[i]; p.derived {
			if holds, complete := s.Test(p, binding); complete && !holds {
				return true
			}
		}
	}
	return false
}

// Apply takes a step, and appends the literals that it made true, in an order that suits Undo. If the
// meter has stopped, some effects may be missing.
func (s *State) Apply(step Step, changes []Literal) []Literal {
	s.collectEffects(step)
	// All deletes come first, so that an add wins.
	for _, value := range [...]bool{false, true} {
		for _, l := range s.pending {
			if l.Value() == value && s.Set(l) {
				changes = append(changes, l)
			}
		}
	}
	s.meter.Charge(atomWork * len(s.pending))
	return changes
}

// collectEffects leaves in pending all that a step adds and deletes.
func (s *State) collectEffects(step Step) {
	s.pending = s.pending[:0]
	s.collect(&step.Schema.Effects[0], step.Binding)
	for i := 1; i < len(step.Schema.Effects); i++ {
		e := &step.Schema.Effects[i]
		s.binding = append(s.binding[:0], step.Binding...)
		for _, slot := range e.Condition.Variables {
			s.binding[slot] = Unbound // a step that was found for one instance of the effect has them all
		}
		s.Solve(step.Schema, &e.Condition, s.binding, func() bool {
			s.collect(e, s.binding)
			return true
		})
	}
	s.meter.Charge(atomWork * len(s.pending))
}

func (s *State) collect(e *Effect, binding Binding) {
	for i := range e.Delete {
		s.pending = append(s.pending, s.Instantiate(&e.Delete[i], binding).Literal(false))
	}
	for i := range e.Add {
		s.pending = append(s.pending, s.Instantiate(&e.Add[i], binding).Literal(true))
	}
}
