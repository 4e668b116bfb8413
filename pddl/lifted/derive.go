package lifted

import "github.com/cairn-planner/cairn/internal/packed"

// A verdict is what is known of a derived atom. A State works these out when it is asked, and keeps each until an
// atom changes that the rules can read.
type verdict struct {
	epoch   int64 // of its component; any other means that nothing is known
	holds   bool
	witness Step      // the instance of a rule that made it true
	grounds []Literal // of a recursive atom: that witness's body, unless it negates within the recursion
	waiting []Atom    // atoms of its component that found it false, and must be tried again if that changes
}

// fixpoint is the evaluation of one component in the current state.
type fixpoint struct {
	epoch   int64
	isInUse bool   // its rules have been read in this epoch, for its own verdicts or for others
	open    []Atom // the atoms to try. A false verdict is final once there are none
	current Atom   // the one that is being tried, or NoAtom
}

// outdate drops the verdicts that may rest on a component.
func (s *State) outdate(component int32) {
	for _, reader := range s.task.components[component].readers {
		if f := &s.fixpoints[reader]; f.isInUse {
			f.epoch, f.isInUse, f.open = f.epoch+1, false, f.open[:0]
			s.outdate(reader)
		}
	}
}

// derives reports whether a derived atom holds. Recursion is a local fixed point: only the
// atoms that the question leads to are tried, each again when one that it waits for turns out true.
func (s *State) derives(a Atom) bool {
	p := &s.task.predicates[s.atoms[a].predicate]
	f, isRecursive := &s.fixpoints[p.component], s.task.components[p.component].recursive
	if missing := int(a) + 1 - len(s.verdicts); missing > 0 {
		s.verdicts = packed.Grow(s.verdicts, missing)[:a+1]
	}
	f.isInUse = true
	if isRecursive && p.definition != nil {
		return s.fires(a) // it may be negated within the recursion, so it can turn false on the way
	}
	if s.verdicts[a].epoch != f.epoch && !s.stillHolds(a, p.component) {
		v := &s.verdicts[a]
		v.epoch, v.holds, v.waiting = f.epoch, false, v.waiting[:0]
		f.open = append(f.open, a)
	}
	if f.current != NoAtom {
		if v := &s.verdicts[a]; !v.holds {
			v.waiting = append(v.waiting, f.current)
		}
		return s.verdicts[a].holds
	}
	for !s.verdicts[a].holds && len(f.open) > 0 {
		f.current, f.open = f.open[len(f.open)-1], f.open[:len(f.open)-1]
		if !s.verdicts[f.current].holds && s.fires(f.current) {
			if isRecursive {
				s.noteGrounds(f.current, p.component)
			}
			v := &s.verdicts[f.current]
			v.holds, f.open = true, append(f.open, v.waiting...)
		}
	}
	f.current = NoAtom
	return s.verdicts[a].holds
}

// noteGrounds keeps the literals of an atom's witness.
func (s *State) noteGrounds(a Atom, component int32) {
	witness, grounds, isMonotone := s.verdicts[a].witness, s.verdicts[a].grounds[:0], true
	witness.Schema.Precondition.eachLiteral(func(p *Pattern, value bool) {
		if read := &s.task.predicates[p.predicate]; read.fluent {
			grounds = append(grounds, s.Instantiate(p, witness.Binding).Literal(value))
			isMonotone = isMonotone && (read.component != component || read.definition == nil)
		}
	})
	if s.verdicts[a].grounds = grounds; !isMonotone {
		s.verdicts[a].grounds = grounds[:0]
	}
}

// stillHolds reports whether an atom was true on grounds that have not changed, and renews its verdict if so. A step
// seldom touches more than a few of the proofs in a recursion, and this takes no join.
func (s *State) stillHolds(a Atom, component int32) bool {
	v, epoch := &s.verdicts[a], s.fixpoints[component].epoch
	if v.epoch == epoch || !v.holds || len(v.grounds) == 0 {
		return v.epoch == epoch && v.holds
	}
	v.holds = false // no proof may rest on itself
	s.meter.Charge(2 * len(v.grounds))
	for _, l := range v.grounds {
		if s.task.predicates[s.Predicate(l.Atom())].component == component {
			if !s.stillHolds(l.Atom(), component) {
				return false
			}
		} else if !s.Holds(l) {
			return false
		}
	}
	s.verdicts[a].epoch, s.verdicts[a].holds = epoch, true
	return true
}

// fires reports whether the body of a rule for an atom holds, and notes that as its witness.
func (s *State) fires(a Atom) bool {
	return !s.EachFiring(s.Predicate(a), s.Arguments(a), func(rule Step) bool {
		witness := &s.verdicts[a].witness
		witness.Schema, witness.Binding = rule.Schema, append(witness.Binding[:0], rule.Binding...)
		return false
	}) && s.meter.Err() == nil
}

// EachFiring calls yield for the instances of a derived predicate's rules whose bodies hold, and whose heads have
// some arguments, of which the Unbound ones match anything. The head's arguments come first in a binding. It
// reports whether it got to the end.
func (s *State) EachFiring(p Predicate, arguments []Object, yield func(rule Step) bool) (finished bool) {
	s.fixpoints[s.task.predicates[p].component].isInUse = true
	mark := len(s.bindings)
	defer func() { s.bindings = s.bindings[:mark] }()
	for _, rule := range s.task.predicates[p].adders {
		s.bindings = rule.Schema.Unbound(s.bindings[:mark])
		binding := s.bindings[mark:]
		if rule.Schema.Unify(rule.Pattern, arguments, binding) &&
			!s.Solve(rule.Schema, &rule.Schema.Precondition, binding, func() bool { return yield(Step{rule.Schema, binding}) }) {
			return false
		}
	}
	return true
}

// AppendReasons appends the literals that a derived atom's value rests on. For a true atom those are the body of one
// rule. For a false one they are what contradicts the bodies, as far as their variables are those of the head.
func (s *State) AppendReasons(list []Literal, a Atom) []Literal {
	note := func(rule Step, isMet bool) {
		rule.Schema.Precondition.eachLiteral(func(p *Pattern, value bool) {
			if atom := s.Instantiate(p, rule.Binding); atom != NoAtom && s.Holds(atom.Literal(value)) == isMet {
				list = append(list, atom.Literal(value == isMet))
			}
		})
	}
	if s.derives(a) {
		note(s.verdicts[a].witness, true)
		return list
	}
	for _, rule := range s.task.predicates[s.Predicate(a)].adders {
		if binding := rule.Schema.Unbound(nil); rule.Schema.Unify(rule.Pattern, s.Arguments(a), binding) {
			note(Step{rule.Schema, binding}, false)
		}
	}
	return list
}
