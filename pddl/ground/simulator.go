package ground

// A Simulator applies actions to the states of one task. It holds scratch space, so each goroutine
// needs its own. Once warm, it allocates nothing.
type Simulator struct {
	deriver
	fired  []Effect
	before State // scratch, made on first use
}

// NewSimulator returns a simulator for the task.
func (t *Task) NewSimulator() *Simulator { return &Simulator{deriver: newDeriver(t)} }

// Apply writes the result of an applicable action to the state to, which may be from itself.
func (sim *Simulator) Apply(from State, a Action, to State) {
	if &to.facts[:1][0] != &from.facts[:1][0] {
		to.CopyFrom(from)
	}
	if sim.changeAtoms(to, a); sim.task.hasDerived() {
		if sim.listChanges(); !sim.update(to) {
			sim.derive(to)
		}
	}
}

// Advance is Apply within one state. It returns at least the facts that have changed, in a list that is valid until
// the next call.
func (sim *Simulator) Advance(s State, a Action) []Fact {
	sim.changeAtoms(s, a)
	if sim.listChanges(); sim.task.hasDerived() && !sim.update(s) {
		if sim.before.facts == nil {
			sim.before = s.Clone()
		}
		sim.before.CopyFrom(s)
		sim.derive(s)
		sim.changed = s.AppendChanges(sim.changed, sim.before)
	}
	return sim.changed
}

func (sim *Simulator) changeAtoms(s State, a Action) {
	t := sim.task
	sim.fired = append(sim.fired[:0], Effect(a))
	for e, end := t.ConditionalEffects(a); e < end; e++ {
		if s.HoldsAll(t.Condition(e)) {
			sim.fired = append(sim.fired, e)
		}
	}
	// All deletes come first, so that an add wins.
	for _, e := range sim.fired {
		t.assign(s, t.Delete(e), false)
	}
	for _, e := range sim.fired {
		t.assign(s, t.Add(e), true)
	}
}

func (sim *Simulator) listChanges() {
	sim.changed = sim.changed[:0]
	for _, e := range sim.fired {
		sim.changed = append(append(sim.changed, sim.task.Delete(e)...), sim.task.Add(e)...)
	}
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
