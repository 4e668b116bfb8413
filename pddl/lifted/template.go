package lifted

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// subtaskTemplate is the domain of all subtasks. Its types are the task's domains.
type subtaskTemplate struct {
	task    *Task
	placeOf func(constant Object) Object

	actions    []model.Action
	rules      []model.Rule
	normalForm model.Memo // of both
	predicates []model.Predicate
	size       int    // the atoms of all actions and rules
	read       []bool // by predicate: some condition mentions it
}

func newSubtaskTemplate(t *Task, placeOf func(constant Object) Object) *subtaskTemplate {
	b := &subtaskTemplate{task: t, placeOf: placeOf, read: make([]bool, len(t.predicates))}
	for id, p := range t.predicates {
		b.predicates = append(b.predicates, model.Predicate{Parameters: make([]model.TypeID, p.arity)})
		if p.definition != nil {
			p.definition.Body.Walk(b.noteRead) // it may stand in a goal
		} else if p.derived {
			b.predicates[id].Derived, b.predicates[id].Stratum = true, t.model.Predicates[id].Stratum
			b.predicates[id].Name = t.model.Predicates[id].Name // a back end may refuse it
		}
	}
	for _, r := range normal.Of(t.model).Rules {
		w, terms := writer{subtaskTemplate: b}, make([]Term, r.Slots)
		rule := model.Rule{Head: r.Head, Parameters: w.declareTyped(terms, r.Parameters), Body: w.formula(&r.Body, terms)}
		rule.Slots = w.slots
		b.rules, b.size = append(b.rules, rule), b.size+w.atoms
	}
	for number, schema := range t.schemas {
		w := writer{subtaskTemplate: b}
		b.actions = append(b.actions, w.action(strconv.Itoa(number), schema))
		b.size += w.atoms
	}
	// Ties go to the first action. One with fewer objects disturbs less: a block on the table is in nobody's way.
	slices.SortStableFunc(b.actions, func(a, b model.Action) int { return cmp.Compare(len(a.Parameters), len(b.Parameters)) })
	return b
}

func (b *subtaskTemplate) noteRead(f *normal.Formula) {
	if f.Kind == normal.Holds {
		b.read[f.Atom.Predicate] = true
	}
}

// A writer translates one action, rule or goal for a subtask. Its methods take the term that each slot has become.
type writer struct {
	*subtaskTemplate
	slots, atoms int // so far
}

func (w *writer) action(name string, schema *Schema) model.Action {
	terms := make([]Term, len(schema.domains))
	declare := func(c *Condition) (declared []model.Variable) {
		for _, slot := range c.Variables {
			declared = append(declared, w.declare(&terms[slot], schema.domains[slot]))
		}
		return declared
	}
	action := model.Action{Name: name, Parameters: declare(&schema.Precondition), Precondition: w.condition(&schema.Precondition, terms)}
	for i := range schema.Effects {
		e := &schema.Effects[i]
		effect := model.Effect{Variables: declare(&e.Condition), Condition: w.condition(&e.Condition, terms), Add: w.changes(e.Add, terms), Delete: w.changes(e.Delete, terms)}
		if i == 0 {
			action.Effect = effect
		} else {
			action.Effect.Nested = append(action.Effect.Nested, effect)
		}
	}
	action.Slots = w.slots
	return action
}

// declare makes a term a new variable, since no two variables of a model share a slot.
func (w *writer) declare(term *Term, d *Domain) model.Variable {
	*term, w.slots = model.VariableTerm(w.slots), w.slots+1
	return model.Variable{Type: model.TypeID(d.number), Slot: term.Slot()}
}

func (w *writer) declareTyped(terms []Term, variables []model.Variable) (declared []model.Variable) {
	for _, v := range variables {
		declared = append(declared, w.declare(&terms[v.Slot], w.task.typeDomains[v.Type]))
	}
	return declared
}

func (w *writer) condition(c *Condition, terms []Term) (all model.Condition) {
	c.eachLiteral(func(p *Pattern, value bool) {
		w.read[p.predicate] = true
		all.Parts = append(all.Parts, w.literal(p.predicate, w.translate(p.terms, terms), value))
	})
	for _, pair := range c.distinct {
		all.Parts = append(all.Parts, withSign(model.Condition{Connective: model.Equal, Atom: model.Atom{Terms: w.translate(pair[:], terms)}}, false))
	}
	return all
}

// literal writes out a formula that an atom stands for. As a rule of its own, it might negate what it depends on.
func (w *writer) literal(p Predicate, arguments []Term, value bool) model.Condition {
	if rule := w.task.predicates[p].definition; rule != nil {
		return withSign(w.formula(&rule.Body, append(arguments, make([]Term, rule.Slots-len(arguments))...)), value)
	}
	w.atoms++
	return withSign(model.Condition{Connective: model.Holds, Atom: model.Atom{Predicate: p, Terms: arguments}}, value)
}

func (w *writer) formula(f *normal.Formula, terms []Term) model.Condition {
	c := model.Condition{Variables: w.declareTyped(terms, f.Variables)}
	switch f.Kind {
	case normal.Holds:
		w.noteRead(f)
		return w.literal(f.Atom.Predicate, w.translate(f.Atom.Terms, terms), !f.Negated)
	case normal.Equal:
		return withSign(model.Condition{Connective: model.Equal, Atom: model.Atom{Terms: w.translate(f.Atom.Terms, terms)}}, !f.Negated)
	case normal.And:
		c.Connective = model.And
	case normal.Or:
		c.Connective = model.Or
	case normal.ForAll:
		c.Connective = model.ForAll
	case normal.Exists:
		c.Connective = model.Exists
	}
	for i := range f.Parts {
		c.Parts = append(c.Parts, w.formula(&f.Parts[i], terms))
	}
	return c
}

func (w *writer) changes(patterns []Pattern, terms []Term) (atoms []model.Atom) {
	w.atoms += len(patterns)
	for _, p := range patterns {
		atoms = append(atoms, model.Atom{Predicate: p.predicate, Terms: w.translate(p.terms, terms)})
	}
	return atoms
}

func (w *writer) translate(arguments, terms []Term) (translated []Term) {
	for _, term := range arguments {
		if term.IsVariable() {
			translated = append(translated, terms[term.Slot()])
		} else {
			translated = append(translated, model.ObjectTerm(w.placeOf(term.Value(nil))))
		}
	}
	return translated
}

func withSign(c model.Condition, value bool) model.Condition {
	if value {
		return c
	}
	return model.Condition{Connective: model.Not, Parts: []model.Condition{c}}
}

func variables(n int) []Term {
	terms := make([]Term, n)
	for slot := range terms {
		terms[slot] = model.VariableTerm(slot)
	}
	return terms
}
