package ground

// A Simulator applies actions to the states of one task. It holds scratch space, so each goroutine
// needs its own. Once warm, it allocates nothing.
type Simulator struct {
	task *Task

	fired []Effect
	facts []Fact

	bodySizes, unmet []int32 // by rule
	given            []Fact  // the heads of rules without a body
}

// NewSimulator returns a simulator for the task.
func (t *Task) NewSimulator() *Simulator {
	sim := &Simulator{task: t, bodySizes: make([]int32, t.NumRules()), unmet: make([]int32, t.NumRules())}
	for rule, head := range t.heads {
		if sim.bodySizes[rule] = int32(len(t.bodies.At(rule))); sim.bodySizes[rule] == 0 {
			sim.given = append(sim.given, head)
		}
	}
	return sim
}

// Apply writes the result of an applicable action to the state to, which may be from itself.
func (sim *Simulator) Apply(from State, a Action, to State) {
	t := sim.task
	sim.fired = append(sim.fired[:0], Effect(a))
	for e, end := t.ConditionalEffects(a); e < end; e++ {
		if from.HoldsAll(t.Condition(e)) {
			sim.fired = append(sim.fired, e)
		}
	}
	if &to.facts[:1][0] != &from.facts[:1][0] {
		to.CopyFrom(from)
	}
	// All deletes come first, so that an add wins.
	for _, e := range sim.fired {
		t.assign(to, t.Delete(e), false)
	}
	for _, e := range sim.fired {
		t.assign(to, t.Add(e), true)
	}
	sim.derive(to)
}

// assign sets the atoms among the facts, and their negations to match.
func (t *Task) assign(s State, facts []Fact, value bool) {
	for _, f := range facts {
		if f >= t.firstNegation {
			break
		}
		s.facts.Put(int(f), value)
		if negation := t.Opposite(f); negation != NoFact {
			s.facts.Put(int(negation), !value)
		}
	}
}

// derive recomputes the derived facts. A negation is decided only when all that follows from the
// earlier ones is known; they are numbered by stratum, so its opposite is final by then.
func (sim *Simulator) derive(s State) {
	t := sim.task
	if t.firstDerivedNegation == t.numFacts {
		return
	}
	s.facts.RemoveFrom(int(t.firstDerivedNegation))
	copy(sim.unmet, sim.bodySizes)
	for _, f := range sim.given {
		s.facts.Add(int(f))
	}
	sim.propagate(s, s.AppendFacts(sim.facts[:0]))
	for f := t.firstDerivedNegation; f < t.firstDerived; f++ {
		if !s.Holds(t.opposite[f]) {
			s.facts.Add(int(f))
			sim.propagate(s, append(sim.facts[:0], f))
		}
	}
}

func (sim *Simulator) propagate(s State, queue []Fact) {
	readers, heads, unmet := sim.task.rulesReading(), sim.task.heads, sim.unmet
	for next := 0; next < len(queue); next++ {
		for _, rule := range readers.At(int(queue[next])) {
			if unmet[rule]--; unmet[rule] == 0 && s.facts.Insert(int(heads[rule])) {
				queue = append(queue, heads[rule])
			}
		}
	}
	sim.facts = queue
}
