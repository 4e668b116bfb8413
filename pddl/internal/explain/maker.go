package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// A maker is one atom in an action's effect, or the head of a rule.
type maker struct {
	action *model.Action // nil for a rule
	slots  int
	terms  []model.Term
	scope  *scope
}

// scope is a set of variables with a condition, inside another.
type scope struct {
	variables []model.Variable
	condition *model.Condition
	costs     []model.Cost
	outer     *scope
}

func (e *explainer) findMakers() {
	e.makers = make([][]maker, len(e.task.Predicates))
	e.breakers = make([][]maker, len(e.task.Predicates))
	for i := range e.task.Actions {
		action := &e.task.Actions[i]
		e.addEffect(action, &action.Effect, &scope{variables: action.Parameters, condition: &action.Precondition})
	}
	for i := range e.task.Rules {
		rule := &e.task.Rules[i]
		m := maker{slots: rule.Slots, scope: &scope{variables: rule.Parameters, condition: &rule.Body}}
		for _, parameter := range rule.Parameters {
			m.terms = append(m.terms, model.VariableTerm(parameter.Slot))
		}
		e.makers[rule.Head] = append(e.makers[rule.Head], m)
	}
}

func (e *explainer) addEffect(action *model.Action, effect *model.Effect, outer *scope) {
	inner := &scope{effect.Variables, &effect.Condition, effect.Costs, outer}
	for _, atom := range effect.Add {
		e.makers[atom.Predicate] = append(e.makers[atom.Predicate], maker{action, action.Slots, atom.Terms, inner})
	}
	for _, atom := range effect.Delete {
		e.breakers[atom.Predicate] = append(e.breakers[atom.Predicate], maker{action, action.Slots, atom.Terms, inner})
	}
	for i := range effect.Nested {
		e.addEffect(action, &effect.Nested[i], inner)
	}
}

// fit binds a maker's variables so that it makes an atom, whose arguments may be Unbound.
func (e *explainer) fit(m *maker, arguments []model.ObjectID) (binding []model.ObjectID, ok bool) {
	binding = unboundSlots(m.slots)
	for i, term := range m.terms {
		if value := term.Value(binding); value == model.Unbound {
			binding[term.Slot()] = arguments[i]
		} else if value != arguments[i] && arguments[i] != model.Unbound {
			return nil, false
		}
	}
	for s := m.scope; s != nil; s = s.outer {
		for _, v := range s.variables {
			members := e.task.Types[v.Type].Members
			if _, isMember := slices.BinarySearch(members, binding[v.Slot]); !isMember && binding[v.Slot] != model.Unbound {
				return nil, false
			}
		}
	}
	return binding, true
}

// anyFits reports whether one of the makers may be about the atom of a need.
func (e *explainer) anyFits(makers [][]maker, n need) bool {
	atom := n.condition.Atom
	for i := range makers[atom.Predicate] {
		m := &makers[atom.Predicate][i]
		if _, ok := e.fit(m, groundTerms(atom.Terms, n.binding)); ok || e.outOfWork(8+m.slots) {
			return true
		}
	}
	return false
}

// requirements lists what a maker needs, under one shared binding.
type requirements struct {
	variables        []model.Variable
	static, changing []need
}

func (e *explainer) requirementsOf(m *maker, binding []model.ObjectID) *requirements {
	r := &requirements{}
	e.addScope(r, m.scope, binding)
	return r
}

func (e *explainer) addScope(r *requirements, s *scope, binding []model.ObjectID) {
	if s.outer != nil {
		e.addScope(r, s.outer, binding)
	}
	r.variables = append(r.variables, s.variables...)
	e.addConjuncts(r, need{condition: s.condition, want: true, binding: binding})
	for i, cost := range s.costs {
		if e.task.HasCosts && cost.Function != model.NoFunction {
			reads := &model.Condition{Atom: model.Atom{Terms: cost.Terms}}
			r.static = append(r.static, need{cost: &s.costs[i], binding: binding, free: e.variablesIn(reads, r.variables)})
		}
	}
}

func (e *explainer) addConjuncts(r *requirements, n need) {
	c := n.condition
	quantifies := c.Connective == model.Exists || c.Connective == model.ForAll
	if c.Connective != model.Holds && c.Connective != model.Equal && n.needsAll() != quantifies {
		r.variables = append(r.variables, c.Variables...)
		for i := range c.Parts {
			e.addConjuncts(r, n.part(i))
		}
		return
	}
	n.free = e.variablesIn(c, r.variables)
	if e.isStatic(n) {
		r.static = append(r.static, n)
	} else if alternative, found := e.soleAlternative(n); found {
		e.addConjuncts(r, alternative)
	} else {
		r.changing = append(r.changing, n)
	}
}

// variablesIn returns those of the variables that a condition reads.
func (e *explainer) variablesIn(c *model.Condition, variables []model.Variable) []model.Variable {
	var read []model.Variable
	for _, v := range variables {
		if e.reads(c, model.VariableTerm(v.Slot)) {
			read = append(read, v)
		}
	}
	return read
}

func (e *explainer) reads(c *model.Condition, variable model.Term) bool {
	if e.outOfWork(1) || slices.Contains(c.Atom.Terms, variable) {
		return true
	}
	for i := range c.Parts {
		if e.reads(&c.Parts[i], variable) {
			return true
		}
	}
	return false
}
