package lifted

// Solve calls yield for each way to bind the variables of a schema's condition so that it holds, until yield
// returns false or the meter stops. It reports whether it got to the end, and leaves the binding as it was.
func (s *State) Solve(schema *Schema, c *Condition, binding Binding, yield func() bool) bool {
	if s.meter.Spend(1+atomWork*(len(c.Present)+len(c.Absent))) != nil {
		return false
	}
	if s.violates(c, binding) {
		return true
	}
	var fewest Matches
	for i := range c.Present {
		switch m := s.Match(&c.Present[i], binding); {
		case m.Len() == 0:
			return true
		case m.free != 0 && (fewest.free == 0 || m.Len() < fewest.Len()):
			fewest = m
		}
	}
	if fewest.free != 0 {
		defer fewest.Close()
		for fewest.Next() {
			if !s.Solve(schema, c, binding, yield) {
				return false
			}
		}
		return true
	}
	for _, slot := range c.Variables {
		if binding[slot] == Unbound {
			defer func() { binding[slot] = Unbound }()
			for _, binding[slot] = range schema.domains[slot].members {
				if !s.Solve(schema, c, binding, yield) {
					return false
				}
			}
			return true
		}
	}
	return yield()
}
