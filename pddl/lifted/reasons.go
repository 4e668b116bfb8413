package lifted

import "slices"

// AddReasons takes in the objects of an atom and, if it is derived, those that its value rests on.
func (x *Excerpt) AddReasons(a Atom) {
	s := x.state
	if x.Add(s.Arguments(a)...); !s.atoms[a].derived {
		return
	}
	reasons := []Literal{a.Literal(true)}
	for next := 0; next < len(reasons) && s.meter.Spend(atomWork) == nil; next++ { // the list grows
		atom := reasons[next].Atom()
		x.Add(s.Arguments(atom)...)
		if l := atom.Literal(s.Holds(atom.Literal(true))); s.atoms[atom].derived && !x.explained[l] {
			x.explained[l], reasons = true, s.AppendReasons(reasons, atom)
		}
	}
}

// maxSupportedArity bounds the derived atoms that Support tries for every choice of arguments.
const maxSupportedArity = 2

// Support takes in the reasons for the derived atoms about the excerpt's objects that hold, and that actions want to.
// Without those they would be false in a subtask: a switch is reachable only along with its way to the core.
func (x *Excerpt) Support() {
	objects := x.objects // what comes in with the reasons needs none of its own
	for _, p := range x.wanted {
		x.support(p, nil, objects)
	}
}

func (x *Excerpt) support(p Predicate, arguments, objects []Object) {
	s := x.state
	if len(arguments) < s.task.predicates[p].arity {
		for _, object := range objects {
			if slices.ContainsFunc(s.task.predicates[p].adders, func(rule Change) bool { return rule.Schema.domains[len(arguments)].Has(object) }) {
				x.support(p, append(arguments, object), objects)
			}
		}
	} else if atom := s.Intern(p, arguments); s.meter.Spend(atomWork) == nil && s.derives(atom) {
		x.AddReasons(atom)
	}
}

// wantedDerived returns the derived predicates that have a rule with a variable of its own, and that stand under an
// even number of negations on some way from an action's condition.
func (t *Task) wantedDerived() (wanted []Predicate) {
	type use struct {
		Predicate
		value bool
	}
	isMet := map[use]bool{}
	var visit func(p *Pattern, value bool)
	visit = func(p *Pattern, value bool) {
		if !p.derived || isMet[use{p.predicate, value}] {
			return
		}
		isMet[use{p.predicate, value}] = true
		hasOwnVariable := func(rule Change) bool { return len(rule.Schema.Precondition.Variables) > len(p.terms) }
		if value && len(p.terms) <= maxSupportedArity && slices.ContainsFunc(t.predicates[p.predicate].adders, hasOwnVariable) {
			wanted = append(wanted, p.predicate)
		}
		t.eachRuleLiteral(p.predicate, func(inner *Pattern, innerValue bool) { visit(inner, innerValue == value) })
	}
	for _, schema := range t.schemas {
		schema.Precondition.eachLiteral(visit)
		for i := range schema.Effects {
			schema.Effects[i].Condition.eachLiteral(visit)
		}
	}
	return wanted
}
