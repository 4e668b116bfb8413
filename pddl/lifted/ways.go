package lifted

import "slices"

// A Way is a change with some of its variables bound. It stands for all the ground effects that fit, and
// an unbound variable for an object that is none of those under discussion.
type Way struct {
	Change
	Binding Binding
}

// Step returns the way's action.
func (w Way) Step() Step { return Step{w.Schema, w.Binding} }

// maxWays bounds how many ways one change is split into. Variables with more values stay unbound.
const maxWays = 8

// EachWay calls yield for the ways to give an atom a value that it does not have, until yield returns false.
// It reports whether it got to the end. An Unbound argument stands for any object. Only the static atoms of
// the state are read, and the work does not depend on the number of objects.
func (s *State) EachWay(p Predicate, arguments []Object, value bool, yield func(Way) bool) bool {
	mark := len(s.bindings)
	for _, change := range s.task.Changes(p, value) {
		s.bindings = change.Schema.Unbound(s.bindings[:mark])
		way := Way{change, s.bindings[mark:]}
		if change.Schema.Unify(change.Pattern, arguments, way.Binding) && !s.split(way, value, maxWays, yield) {
			s.bindings = s.bindings[:mark]
			return false
		}
	}
	s.bindings = s.bindings[:mark]
	return true
}

// EachWayTo is EachWay for a literal.
func (s *State) EachWayTo(l Literal, yield func(Way) bool) bool {
	return s.EachWay(s.Predicate(l.Atom()), s.Arguments(l.Atom()), l.Value(), yield)
}

// split binds the variables that static atoms, or their domains, leave few values for.
func (s *State) split(way Way, value bool, room int, yield func(Way) bool) bool {
	if s.meter.Spend(3*atomWork) != nil {
		return false
	}
	fewest, possible := s.narrowestStatic(way)
	if !possible {
		return true
	}
	finished := true
	if fewest.free != 0 && fewest.Len() <= room {
		for finished && fewest.Next() {
			finished = s.split(way, value, room/fewest.Len(), yield)
		}
		fewest.Close()
		return finished
	}
	for _, condition := range way.Conditions() {
		for _, slot := range condition.Variables {
			if members := way.Schema.domains[slot].members; way.Binding[slot] == Unbound && len(members) <= room {
				for i := 0; finished && i < len(members); i++ {
					way.Binding[slot] = members[i]
					finished = s.split(way, value, room/len(members), yield)
				}
				way.Binding[slot] = Unbound
				return finished
			}
		}
	}
	if value && way.Among(way.Schema.Precondition.Present, way.Pattern) || !value && way.Among(way.Schema.Effects[0].Add, way.Pattern) {
		return true // it changes nothing
	}
	return yield(way)
}

// narrowestStatic returns the open static atom of a way that has the fewest matches, if there is one, and
// whether its static conditions can hold.
func (s *State) narrowestStatic(way Way) (fewest Matches, possible bool) {
	for _, condition := range way.Conditions() {
		if slices.ContainsFunc(condition.distinct, func(pair [2]Term) bool { return way.same(pair[0], pair[1]) }) {
			return fewest, false
		}
		for i := range condition.Absent {
			if p := &condition.Absent[i]; s.task.IsStatic(p.predicate) {
				if holds, _ := s.Test(p, way.Binding); holds {
					return fewest, false
				}
			}
		}
		for i := range condition.Present {
			if !s.task.IsStatic(condition.Present[i].predicate) {
				continue
			}
			if m := s.Match(&condition.Present[i], way.Binding); m.Len() == 0 {
				return fewest, false
			} else if m.free != 0 && (fewest.free == 0 || m.Len() < fewest.Len()) {
				fewest = m
			}
		}
	}
	return fewest, true
}

// Among reports whether a pattern is certainly the same atom as one of some others.
func (w Way) Among(patterns []Pattern, p *Pattern) bool {
	for i := range patterns {
		if patterns[i].predicate == p.predicate && slices.EqualFunc(patterns[i].terms, p.terms, w.same) {
			return true
		}
	}
	return false
}

func (w Way) same(a, b Term) bool {
	value := a.Value(w.Binding)
	return a == b || value != Unbound && value == b.Value(w.Binding)
}
