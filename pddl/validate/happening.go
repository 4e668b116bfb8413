package validate

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// happening takes steps that have one time stamp. As in PDDL 2.1 and VAL, they all read the state before
// them, and none may change an atom that another's conditions mention, or add what another deletes.
type happening struct {
	*replay
	plan    plan
	changed []changedAtoms // by predicate
}

// changedAtoms holds the atoms of one predicate that the steps add or delete.
type changedAtoms struct {
	*relation
	by [][2]change // by tuple: the changes of two steps, so that one is not of any given step
}

// reading is a condition that a step depends on: its precondition, or that of an effect that happens.
type reading struct {
	step      int // from 1
	condition *model.Condition
	binding   []model.ObjectID
}

// take applies the steps from first to last, which count from 1.
func (h *happening) take(first, last int) *Error {
	var fault *Error
	h.concurrent, h.readings = true, h.readings[:0]
	for h.step = first; h.step <= last && !h.stopped(stepWork); h.step++ {
		if failure := h.prepare(h.plan.step(h.step)); failure != nil && fault == nil {
			fault = h.plan.blame(h.step, failure)
		}
	}
	h.concurrent = false

	clash := h.noteChanges()
	if fault != nil {
		return h.explainNeed(fault)
	}
	for i := 0; i < len(h.readings) && clash == nil; i++ {
		if c, found := h.interference(h.readings[i]); found {
			clash = h.clash(c, h.readings[i].step, "depends on")
		}
	}
	for _, c := range h.changes {
		atoms := h.changed[c.predicate]
		atoms.remove(atoms.intern(h.arguments(c)))
	}
	return clash
}

// noteChanges files the changes under their atoms, and reports the first that undoes another step's.
func (h *happening) noteChanges() (clash *Error) {
	if h.changed == nil {
		h.changed = make([]changedAtoms, len(h.task.Predicates))
	}
	for _, c := range h.changes {
		atoms := &h.changed[c.predicate]
		if atoms.relation == nil {
			atoms.relation = &relation{tuples: newTupleTable(len(h.arguments(c)), 0)}
		}
		id := atoms.intern(h.arguments(c))
		atoms.by = extend(atoms.by, int(id))
		by := &atoms.by[id]
		switch {
		case !atoms.isTrue[id]:
			atoms.insert(id)
			*by = [2]change{c, c}
		case by[0].step == c.step: // the first step to change it may both add and delete it
			if by[0].adds != c.adds {
				by[1] = c
			}
		default:
			for _, other := range by {
				if other.adds != c.adds && clash == nil {
					clash = h.clash(c, int(other.step), other.verb())
				}
			}
			by[1] = c
		}
	}
	return clash
}

func (h *happening) clash(c change, other int, verb string) *Error {
	return h.plan.blame(int(c.step), &Error{Reason: fmt.Sprintf("it %s %s, which %s %s at the same time",
		c.verb(), h.atomName(c), h.plan.mention(other), verb)})
}

// explainNeed adds to the fault of a precondition that another step comes too late to meet it.
func (h *happening) explainNeed(fault *Error) *Error {
	i := slices.IndexFunc(h.readings, func(r reading) bool { return r.step == fault.Step })
	if i < 0 || fault.Unmet == nil {
		return fault
	}
	if c, found := h.interference(h.readings[i]); found {
		fault.Reason += fmt.Sprintf("; %s %s %s, but has the same time stamp", h.plan.mention(int(c.step)), c.verb(), h.atomName(c))
	}
	return fault
}

// mentions searches the atoms that a condition mentions, whatever their truth: for all values of its
// quantified variables, and through the rules of derived predicates.
type mentions struct {
	*happening
	reader   int32
	unfolded map[string]bool // derived atoms, with Unbound for a quantified argument
	pending  []ruleInstance
	found    change
}

type ruleInstance struct {
	*model.Rule
	binding []model.ObjectID
}

// interference returns another step's change to an atom that a reading mentions.
func (h *happening) interference(r reading) (change, bool) {
	m := mentions{happening: h, reader: int32(r.step)}
	found := m.anyChanged(r.condition, r.binding, nil)
	for ; !found && len(m.pending) > 0; m.pending = m.pending[1:] {
		rule := m.pending[0]
		found = m.anyChanged(&rule.Body, rule.binding, slices.Clip(rule.Parameters))
	}
	return m.found, found
}

func (m *mentions) anyChanged(c *model.Condition, binding []model.ObjectID, scope []model.Variable) bool {
	if m.stopped(4) {
		return false
	}
	if c.Connective == model.Holds {
		if m.task.Predicates[c.Atom.Predicate].Derived {
			m.unfold(c.Atom.Predicate, m.ground(c.Atom.Terms, binding))
			return false
		}
		return m.isChanged(c.Atom, binding, scope)
	}
	for _, v := range c.Variables {
		if len(m.task.Types[v.Type].Members) == 0 {
			return false
		}
		binding[v.Slot], scope = model.Unbound, append(scope, v)
	}
	for i := range c.Parts {
		if m.anyChanged(&c.Parts[i], binding, scope) {
			return true
		}
	}
	return false
}

func (m *mentions) isChanged(pattern model.Atom, binding []model.ObjectID, scope []model.Variable) bool {
	atoms := m.changed[pattern.Predicate]
	if atoms.relation == nil {
		return false
	}
	var open []model.Variable
	for _, v := range scope {
		if binding[v.Slot] == model.Unbound && slices.Contains(pattern.Terms, model.VariableTerm(v.Slot)) {
			open = append(open, v)
		}
	}
	var candidates []tupleID
	if open != nil {
		candidates = atoms.candidates(pattern.Terms, binding)
	} else if tuple := m.ground(pattern.Terms, binding); atoms.contains(tuple) {
		candidates = []tupleID{atoms.tuples.find(tuple)}
	}
	for _, id := range candidates {
		matches := !m.stopped(4) && m.match(pattern.Terms, atoms.tuples.at(id), binding, open)
		for _, v := range open {
			binding[v.Slot] = model.Unbound
		}
		for _, c := range atoms.by[id] {
			if matches && c.step != m.reader {
				m.found = c
				return true
			}
		}
	}
	return false
}

func (m *mentions) unfold(predicate model.PredicateID, arguments []model.ObjectID) {
	key := fmt.Sprint(predicate, arguments)
	if m.unfolded[key] {
		return
	}
	if m.unfolded == nil {
		m.unfolded = map[string]bool{}
	}
	m.unfolded[key] = true
	for _, rule := range m.derived.predicates[predicate].rules {
		if binding := m.bind(rule.Rule, arguments); binding != nil {
			m.pending = append(m.pending, ruleInstance{rule.Rule, binding})
		}
	}
}
