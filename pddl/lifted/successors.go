package lifted

import "slices"

// A Generator lists the steps that apply in a State, whatever that holds at the time. Of steps that differ only
// in variables that no effect mentions, it lists one at least, and seldom more. A step is valid only while it is
// being yielded, and the state must not change meanwhile. A list ends early when the meter stops.
type Generator struct {
	state     *State
	joins     []*join // by schema
	achievers map[achieverKey]*join
	sizes     map[*Pattern]int
	twins     *twins // made on first use

	yield   func(Step) bool
	stopped bool
	ring    []Object // that of the twins, or nil if all objects are to be tried
	settled []bool   // by atom; false between calls
}

type achieverKey struct {
	pattern *Pattern
	given   uint64 // a bit for each position
}

// NewGenerator returns a generator for the state.
func (s *State) NewGenerator() *Generator {
	g := &Generator{state: s, achievers: map[achieverKey]*join{}, sizes: map[*Pattern]int{}}
	for _, schema := range s.task.schemas {
		g.joins = append(g.joins, g.newJoin(schema, schema.Unbound(nil), &Condition{}))
	}
	return g
}

// Steps yields the applicable steps.
func (g *Generator) Steps(yield func(Step) bool) { g.steps(nil, yield) }

// StepsUpToSymmetry is Steps, but of objects that the task and the state treat alike it tries only the first. Each
// successor left out is as far from the goal as one that is listed. It needs the true atoms that are not static.
func (g *Generator) StepsUpToSymmetry(fluents []Atom, yield func(Step) bool) {
	if g.twins == nil {
		g.twins = newTwins(g.state)
	}
	g.steps(g.twins.ringIn(fluents), yield)
}

func (g *Generator) steps(ring []Object, yield func(Step) bool) {
	g.ring, g.yield, g.stopped = ring, yield, false
	for _, j := range g.joins {
		if g.extend(j, j.levels); g.stopped {
			return
		}
	}
}

// Achievers yields the applicable steps that add, or else delete, an atom with the given arguments, of which
// the Unbound ones match anything.
func (g *Generator) Achievers(p Predicate, arguments []Object, toTrue bool, yield func(Step) bool) {
	var given uint64
	for position, object := range arguments {
		if object != Unbound {
			given |= 1 << position
		}
	}
	s := g.state
	g.ring, g.yield, g.stopped = nil, yield, false
	for _, change := range s.task.Changes(p, toTrue) {
		s.binding = change.Schema.Unbound(s.binding[:0])
		if g.stopped = g.stopped || s.meter.Spend(atomWork) != nil; g.stopped || !change.Schema.Unify(change.Pattern, arguments, s.binding) {
			continue
		}
		key := achieverKey{change.Pattern, given}
		j := g.achievers[key]
		if j == nil {
			j = g.newJoin(change.Schema, s.binding, &change.Effect.Condition)
			g.achievers[key] = j
		}
		copy(j.binding, s.binding)
		g.extend(j, j.levels)
	}
}

// extend binds the variables of the remaining levels in each way. It returns the variables to blame for there
// being no further step, and a level that binds none of them tries no other value (Prosser, 1993).
func (g *Generator) extend(j *join, levels []level) (blame variableSet) {
	s := g.state
	if g.stopped = s.meter.Spend(atomWork) != nil; g.stopped {
		return 0
	}
	if len(levels) == 0 {
		if g.stopped = !g.yield(j.step()); g.stopped {
			return 0
		}
		return j.effective
	}
	l := &levels[0]
	blame = l.reads
	// try reports whether to go on to the level's next values.
	try := func() bool {
		_ = s.meter.Spend(3 + len(l.checks)) // the meter keeps its error for the next level
		if g.ring != nil && skipsTwin(g.ring, l.slots, j.binding) {
			return true
		}
		for i := range l.checks {
			if s.violates(&l.checks[i].Condition, j.binding) {
				blame |= l.checks[i].reads
				return true
			}
		}
		below := g.extend(j, levels[1:])
		if blame |= below; below&l.binds == 0 {
			blame = below
			return false
		}
		return true
	}
	switch {
	case l.pattern != nil:
		m := s.Match(l.pattern, j.binding)
		for m.Next() && try() {
		}
		m.Close()
	case len(l.slots) == 0:
		try()
	default:
		for _, j.binding[l.slots[0]] = range j.schema.domains[l.slots[0]].members {
			if !try() {
				break
			}
		}
		j.binding[l.slots[0]] = Unbound
	}
	return blame
}

// AppendChanges appends the literals that a step would make true and that are false now, each once.
func (g *Generator) AppendChanges(changes []Literal, step Step) []Literal {
	s := g.state
	s.collectEffects(step)
	g.settled = slices.Grow(g.settled, len(s.atoms)-len(g.settled))[:len(s.atoms)]
	for _, value := range [...]bool{true, false} { // an add wins
		for _, l := range s.pending {
			if l.Value() == value && !g.settled[l.Atom()] {
				if g.settled[l.Atom()] = true; !s.Holds(l) {
					changes = append(changes, l)
				}
			}
		}
	}
	for _, l := range s.pending {
		g.settled[l.Atom()] = false
	}
	return changes
}
