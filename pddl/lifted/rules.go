package lifted

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/scc"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// addRules compiles each alternative of a rule's body into a schema that adds the head.
func (c *compiler) addRules(r *normal.Rule) {
	c.noteTypes(r.Parameters)
	r.Body.Walk(func(f *normal.Formula) { c.noteTypes(f.Variables) })
	head := []Pattern{{predicate: r.Head, terms: variables(len(r.Parameters)), derived: true}}
	for _, body := range bodies(&r.Body) {
		d := newDraft("", r.Parameters, r.Slots)
		c.conjoin(d, &d.Precondition, body)
		d.Effects = []Effect{{Add: head}}
		c.finish(d)
	}
}

// noteTypes gives the types of some variables a domain each, which subtasks need to write a formula down.
func (c *compiler) noteTypes(variables []model.Variable) {
	for _, v := range variables {
		c.typeDomains[v.Type] = c.domainOf(v.Type, nil)
	}
}

// standIn returns a derived atom that holds exactly where a formula does, or for a universal formula where it does
// not (Helmert, 2009). Its arguments are the formula's free variables and objects, so formulas that differ only in
// those share one auxiliary predicate.
func (c *compiler) standIn(f *normal.Formula) Pattern {
	if known, ok := c.standIns[f]; ok {
		return known
	}
	rule, arguments := generalize(f)
	if f.Kind == normal.ForAll {
		rule.Body = rule.Body.Negation()
	}
	shape := c.formulaText(&rule.Body, func(term Term) string { return fmt.Sprint(term) }, func(v model.Variable) string { return fmt.Sprint(v.Slot, v.Type) })
	p, isKnown := c.byShape[shape]
	if c.covered = c.covered && len(arguments) <= maxArity; !isKnown {
		p = Predicate(len(c.predicates))
		rule.Head, c.byShape[shape] = p, p
		c.predicates = append(c.predicates, predicate{arity: len(arguments), fluent: true, derived: true, definition: rule})
		if c.meter.Charge(len(shape)); c.goesOn() {
			c.addRules(rule)
		}
	}
	c.standIns[f] = Pattern{predicate: p, terms: arguments, derived: true}
	return c.standIns[f]
}

// generalize returns a rule whose body is a formula with a parameter in place of each free variable and object, and
// the terms that those replace.
func generalize(f *normal.Formula) (rule *normal.Rule, arguments []Term) {
	var own []Term
	renamed := map[Term]Term{}
	f.Walk(func(part *normal.Formula) {
		for _, v := range part.Variables {
			own = append(own, model.VariableTerm(v.Slot))
			renamed[model.VariableTerm(v.Slot)] = 0
		}
		for _, term := range part.Atom.Terms {
			if _, isMet := renamed[term]; !isMet {
				renamed[term], arguments = 0, append(arguments, term)
			}
		}
	})
	rule = &normal.Rule{Slots: len(arguments) + len(own)}
	for slot, term := range slices.Concat(arguments, own) {
		renamed[term] = model.VariableTerm(slot)
	}
	for slot := range arguments {
		rule.Parameters = append(rule.Parameters, model.Variable{Name: fmt.Sprint("?", slot), Type: anyType, Slot: slot})
	}
	rule.Body = rename(f, renamed)
	return rule, arguments
}

func rename(f *normal.Formula, renamed map[Term]Term) normal.Formula {
	twin := normal.Formula{Kind: f.Kind, Negated: f.Negated, Atom: model.Atom{Predicate: f.Atom.Predicate}}
	for _, term := range f.Atom.Terms {
		twin.Atom.Terms = append(twin.Atom.Terms, renamed[term])
	}
	for _, v := range f.Variables {
		v.Slot = renamed[model.VariableTerm(v.Slot)].Slot()
		twin.Variables = append(twin.Variables, v)
	}
	for i := range f.Parts {
		twin.Parts = append(twin.Parts, rename(&f.Parts[i], renamed))
	}
	return twin
}

// A component is a set of derived predicates that all depend on each other.
type component struct {
	recursive bool
	readers   []int32 // the other components whose rules mention one of its predicates
}

// findComponents groups the derived predicates, and notes for each predicate which groups read it.
func (t *Task) findComponents() {
	reads, anyDerived := make([][]Predicate, len(t.predicates)), false
	for id := range t.predicates {
		t.eachRuleLiteral(Predicate(id), func(p *Pattern, _ bool) { reads[id] = append(reads[id], p.predicate) })
		anyDerived = anyDerived || t.predicates[id].derived
	}
	if !anyDerived {
		return
	}
	members, componentOf := scc.Components(reads)
	t.components = make([]component, len(members))
	for id, list := range reads {
		own := componentOf[id]
		t.predicates[id].component = own
		for _, other := range list {
			if read := &t.components[componentOf[other]]; componentOf[other] == own {
				read.recursive = true
			} else if last := len(read.readers) - 1; last < 0 || read.readers[last] != own {
				read.readers = append(read.readers, own)
			}
		}
	}
}

// eachRuleLiteral visits the atoms in the rules of a predicate, each with the value that is wanted of it.
func (t *Task) eachRuleLiteral(p Predicate, visit func(p *Pattern, value bool)) {
	if t.predicates[p].derived {
		for _, rule := range t.predicates[p].adders {
			rule.Schema.Precondition.eachLiteral(visit)
		}
	}
}

func (c *Condition) eachLiteral(visit func(p *Pattern, value bool)) {
	for i := range c.Present {
		visit(&c.Present[i], true)
	}
	for i := range c.Absent {
		visit(&c.Absent[i], false)
	}
}

func (t *Task) isRecursive(p Predicate) bool {
	return t.components[t.predicates[p].component].recursive
}
