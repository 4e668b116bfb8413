package lifted

import "slices"

// Solve calls yield for each way to bind the variables of a schema's condition so that it holds, until yield
// returns false or the meter stops. It reports whether it got to the end, and leaves the binding as it was.
// A way may come more than once if a derived atom has several reasons.
func (s *State) Solve(schema *Schema, c *Condition, binding Binding, yield func() bool) bool {
	if s.meter.Spend(1+atomWork*(len(c.Present)+len(c.Absent))) != nil {
		return false
	}
	var fewest Matches
	for i := range c.Present {
		if c.Present[i].derived {
			continue
		}
		switch m := s.Match(&c.Present[i], binding); {
		case m.Len() == 0:
			return true
		case m.free != 0 && (fewest.free == 0 || m.Len() < fewest.Len()):
			fewest = m
		}
	}
	if s.violates(c, binding) {
		return true
	}
	if fewest.free != 0 {
		for fewest.Next() { // a closure would be allocated at each level
			if !s.Solve(schema, c, binding, yield) {
				fewest.Close()
				return false
			}
		}
		return true
	}
	for i := range c.Present {
		if p := &c.Present[i]; p.derived && !s.task.isRecursive(p.predicate) && !p.isBound(binding) {
			return s.EachMatch(schema, p, binding, func() bool { return s.Solve(schema, c, binding, yield) })
		}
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

// EachMatch is Solve for one atom that a condition wants present. Unlike Match, it takes a derived one too.
func (s *State) EachMatch(schema *Schema, p *Pattern, binding Binding, yield func() bool) bool {
	if !p.derived {
		m := s.Match(p, binding)
		return m.each(yield)
	}
	given, _ := p.AppendArguments(nil, binding)
	before := slices.Clone(binding)
	return s.EachFiring(p.predicate, given, func(rule Step) bool {
		defer copy(binding, before)
		return !schema.Unify(p, rule.Binding, binding) || yield()
	})
}

func (p *Pattern) isBound(binding Binding) bool {
	return !slices.ContainsFunc(p.terms, func(term Term) bool { return term.Value(binding) == Unbound })
}
