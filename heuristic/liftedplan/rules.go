package liftedplan

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

func (b *Builder) newRelation(width int, static bool, size float64) *relation {
	r := &relation{rows: packed.NewTable[lifted.Object](width, b.task.NumObjects()), number: len(b.relations), static: static, size: size, arity: -1}
	b.relations = append(b.relations, r)
	return r
}

// shared returns the relation with a description, which rules of any schema have in common.
func (b *Builder) shared(description string, width int, static bool, size float64) (r *relation, isNew bool) {
	b.meter.Charge(600)
	if b.byDescription[description] == nil {
		b.byDescription[description], isNew = b.newRelation(width, static, size), true
	}
	return b.byDescription[description], isNew
}

// relationFor returns the relation that holds the facts of a kind, whose predicate has the given arity.
func (b *Builder) relationFor(k kind, arity int) *relation {
	if b.byKind[k] == nil {
		width := arity
		if k.position != whole {
			width = 1
		}
		r := b.newRelation(width, false, 0)
		r.kind, r.arity, b.byKind[k] = k, arity, r
	}
	return b.byKind[k]
}

func (b *Builder) factsOf(k kind, terms []lifted.Term) atom {
	return atom{b.relationFor(k, len(terms)), of(k, terms)}
}

// kindsOf returns the kinds of facts that a true atom of a predicate is taken as.
func (e *Estimator) kindsOf(p lifted.Predicate, arity int) (kinds []kind) {
	if e.relaxation == Full || arity < 2 || e.task.IsStatic(p) {
		return []kind{{p, whole, true}}
	}
	for position := range arity {
		kinds = append(kinds, kind{p, position, true})
	}
	return kinds
}

// addRules adds the rules for a change: one for each kind of fact that it makes, and one for the goals if they
// are of another kind.
func (b *Builder) addRules(change lifted.Change, value bool) {
	p, terms := change.Pattern.Predicate(), change.Pattern.Terms()
	goal := kind{p, whole, value}
	kinds := b.kindsMade(goal, len(terms))
	if goals := b.goals[goal]; goals != nil && !slices.Contains(kinds, goal) {
		b.addRule(change, b.factsOf(goal, terms), goals)
	}
	for _, k := range kinds {
		b.addRule(change, b.factsOf(k, terms), nil)
	}
}

// kindsMade returns the kinds of facts that a change makes whether or not they are goals.
func (b *Builder) kindsMade(literals kind, arity int) []kind {
	kinds := b.kindsOf(literals.predicate, arity)
	switch {
	case b.task.IsDerived(literals.predicate) && !b.isRead[literals.predicate]:
		return nil // a formula of the goal has a parameter for each of its objects, so it has countless other atoms
	case literals.value:
		return kinds
	case b.mends[literals] && kinds[0].position == whole:
		return []kind{literals}
	}
	return nil
}

// addRule splits a rule into selections and binary joins (Helmert, 2009). If goals are given, the rule derives
// only those.
func (b *Builder) addRule(change lifted.Change, head atom, goals *relation) {
	type condition struct {
		source  atom
		pattern *lifted.Pattern
	}
	var conditions []condition
	if goals != nil {
		conditions = append(conditions, condition{atom{goals, head.terms}, change.Pattern})
	}
	for _, list := range [][]lifted.Pattern{change.Schema.Precondition.Present, change.Effect.Condition.Present} {
		for i, p := range list {
			for _, k := range b.kindsOf(p.Predicate(), len(p.Terms())) {
				conditions = append(conditions, condition{b.factsOf(k, p.Terms()), &list[i]})
			}
		}
	}
	s := splitter{b, change.Schema, make([]int, len(change.Schema.Unbound(nil)))}
	b.binding = append(b.binding, make([]lifted.Object, max(0, len(s.uses)-len(b.binding)))...)
	s.count(variables(head.terms), +1)
	for _, c := range conditions {
		s.count(variables(c.source.terms), +1)
	}
	var body []atom
	for _, v := range variables(head.terms) {
		if s.uses[v.Slot()] == 1 {
			body = append(body, s.domainOf(v))
			s.uses[v.Slot()]++
		}
	}
	absent := s.absentPatterns(change)
	for _, c := range conditions {
		body = append(body, s.selectFrom(c.source, c.pattern))
	}
	if len(body) == 0 {
		body = append(body, atom{relation: b.truth})
	}
	absent = s.addNegations(body, absent)
	for (len(body) > 2 || len(absent) > 0) && b.meter.Spend(10*len(body)*len(body)) == nil {
		body = s.joinBestPair(body)
		absent = s.addNegations(body, absent)
	}
	body = append(body, atom{relation: b.truth}) // in case there is only one
	s.addJoin(head, body[0], body[1])
}
