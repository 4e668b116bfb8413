package liftedplan

import (
	"fmt"
	"math"
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// A kind is the literals of one predicate and sign, or what one of their arguments may be.
type kind struct {
	predicate lifted.Predicate
	position  int // or whole
	value     bool
}

const whole = -1

// of returns the arguments that a kind keeps.
func of[T any](k kind, arguments []T) []T {
	if k.position == whole {
		return arguments
	}
	return arguments[k.position : k.position+1]
}

// A relation holds the facts of a kind, or the result of a selection or a join.
type relation struct {
	rows   packed.Table[lifted.Object]
	nodes  []node // by row, unless static
	number int
	static bool
	size   float64 // an estimate
	done   int     // the rows whose consequences have been drawn

	kind       kind
	arity      int // of the kind's predicate; -1 if there is no kind
	selections []*selection
	sides      []*side
}

// An atom is a relation with its terms. In a body they are distinct variables.
type atom struct {
	*relation
	terms []lifted.Term
}

// A selection is a rule that keeps the facts which fit a pattern, and drops variables that nothing else reads.
type selection struct {
	schema  *lifted.Schema
	pattern *lifted.Pattern
	head    atom
	renames bool // each row of the head stands for one fact
}

// A side is one of the two atoms in the body of a join, with an index of the rows that it has seen.
type side struct {
	atom
	other   *side
	head    atom
	renames bool // each row of the head stands for one row of this side, the other being static
	shared  []lifted.Term
	keys    *packed.Table[lifted.Object]
	last    []int32 // by key: a row plus one
	earlier []int32 // by row: the one before it with that key, plus one
}

func (b *Builder) newRelation(width int, static bool, size float64) *relation {
	r := &relation{rows: packed.NewTable[lifted.Object](width, b.task.NumObjects()), number: len(b.relations), static: static, size: size, arity: -1}
	b.relations = append(b.relations, r)
	return r
}

// shared returns the relation with a description, which rules of any schema have in common.
func (b *Builder) shared(description string, width int, static bool, size float64) (r *relation, isNew bool) {
	_ = b.meter.Spend(600) // the meter keeps its error for Advance
	if b.byDescription[description] == nil {
		b.byDescription[description], isNew = b.newRelation(width, static, size), true
	}
	return b.byDescription[description], isNew
}

func (b *Builder) factsOf(k kind, terms []lifted.Term) atom {
	if b.byKind[k] == nil {
		r := b.newRelation(len(of(k, terms)), false, 0)
		r.kind, r.arity, b.byKind[k] = k, len(terms), r
	}
	return atom{b.byKind[k], of(k, terms)}
}

// kindsOf returns the kinds of facts that a true atom of a predicate is taken as.
func (e *Estimator) kindsOf(p lifted.Predicate, arity int) (kinds []kind) {
	if !e.unary || arity < 2 || e.task.IsStatic(p) {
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
	if goals := b.goals[goal]; goals != nil && (!value || b.kindsOf(p, len(terms))[0] != goal) {
		b.addRule(change, b.factsOf(goal, terms), goals)
	}
	if value {
		for _, k := range b.kindsOf(p, len(terms)) {
			b.addRule(change, b.factsOf(k, terms), nil)
		}
	}
}

// addRule splits a rule into selections and binary joins (Helmert, 2009). Negative conditions are left out.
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
	for _, c := range conditions {
		body = append(body, s.selectFrom(c.source, c.pattern))
	}
	for len(body) > 2 && b.meter.Spend(10*len(body)*len(body)) == nil {
		body = s.joinBestPair(body)
	}
	body = append(body, atom{relation: b.truth}, atom{relation: b.truth})
	s.addJoin(head, body[0], body[1])
}

// A splitter splits one rule.
type splitter struct {
	*Builder
	schema *lifted.Schema
	uses   []int // by slot: in how many atoms of the rule the variable stands
}

func (s *splitter) count(variables []lifted.Term, change int) {
	for _, v := range variables {
		s.uses[v.Slot()] += change
	}
}

// variables returns the variables among terms, each once.
func variables(terms []lifted.Term) (list []lifted.Term) {
	for _, term := range terms {
		if term.IsVariable() && !slices.Contains(list, term) {
			list = append(list, term)
		}
	}
	return list
}

// shape describes terms apart from the names of their variables, which are all among the given ones.
func shape(terms, variables []lifted.Term) (numbers []int) {
	for _, term := range terms {
		if term.IsVariable() {
			numbers = append(numbers, ^slices.Index(variables, term))
		} else {
			numbers = append(numbers, int(term))
		}
	}
	return numbers
}

// space returns the number of ways to bind some variables.
func (s *splitter) space(variables ...lifted.Term) float64 {
	size := 1.0
	for _, v := range variables {
		size *= float64(max(1, len(s.schema.Domain(v.Slot()).Members())))
	}
	return size
}

func (s *splitter) domainOf(v lifted.Term) atom {
	d := s.schema.Domain(v.Slot())
	r, isNew := s.shared(fmt.Sprintf("%p", d), 1, true, s.space(v))
	for i := 0; isNew && i < len(d.Members()); i++ {
		r.rows.Push(d.Members()[i : i+1])
	}
	return atom{r, []lifted.Term{v}}
}

func (s *splitter) selectFrom(source atom, pattern *lifted.Pattern) atom {
	all := variables(source.terms)
	kept := slices.DeleteFunc(slices.Clone(all), func(v lifted.Term) bool { return s.uses[v.Slot()] == 1 })
	description := fmt.Sprint(source.number, shape(source.terms, all), shape(kept, all))
	for _, v := range all {
		description += fmt.Sprintf("%p", s.schema.Domain(v.Slot()))
	}
	isStatic := s.task.IsStatic(pattern.Predicate())
	r, isNew := s.shared(description, len(kept), isStatic || source.static, s.space(kept...))
	rule := &selection{s.schema, pattern, atom{r, kept}, len(kept) == len(all)}
	switch {
	case !isNew:
	case isStatic:
		for m := s.state.Match(pattern, s.schema.Unbound(s.binding[:0])); m.Next() && s.meter.Err() == nil; {
			s.derive(rule.head, rule.renames, always, always)
		}
		r.size = float64(r.rows.Len())
	default:
		if source.selections = append(source.selections, rule); source.static {
			r.size = min(r.size, float64(source.rows.Len()))
		}
	}
	return rule.head
}

// measure estimates the matches of two atoms, and how many rows are left of them without the variables that
// nothing else reads.
func (s *splitter) measure(x, y atom) (matches, rows float64, linked bool) {
	matches, rows = x.size*y.size, 1
	for _, v := range x.terms {
		inBoth := slices.Contains(y.terms, v)
		if inBoth {
			matches, linked = matches/s.space(v), true
		}
		if !inBoth || s.uses[v.Slot()] > 2 {
			rows *= s.space(v)
		}
	}
	for _, v := range y.terms {
		if !slices.Contains(x.terms, v) {
			rows *= s.space(v)
		}
	}
	return matches, min(rows, matches), linked || len(x.terms) == 0 || len(y.terms) == 0
}

// joinBestPair replaces the two atoms whose join adds least. Those without a common variable come last.
func (s *splitter) joinBestPair(body []atom) []atom {
	bestI, bestJ, least, bestIsLinked := 1, 0, math.Inf(1), false
	for i, x := range body {
		for j, y := range body[:i] {
			matches, rows, linked := s.measure(x, y)
			if growth := matches + rows - x.size - y.size; linked && !bestIsLinked || linked == bestIsLinked && growth < least {
				bestI, bestJ, least, bestIsLinked = i, j, growth, linked
			}
		}
	}
	x, y := body[bestI], body[bestJ]
	if x.number > y.number {
		x, y = y, x
	}
	_, rows, _ := s.measure(x, y)
	s.count(x.terms, -1)
	s.count(y.terms, -1)
	all := variables(slices.Concat(x.terms, y.terms))
	kept := slices.DeleteFunc(slices.Clone(all), func(v lifted.Term) bool { return s.uses[v.Slot()] == 0 })
	s.count(kept, +1)
	r, isNew := s.shared(fmt.Sprint(x.number, y.number, shape(y.terms, all), shape(kept, all)), len(kept), x.static && y.static, rows)
	if body[bestJ] = (atom{r, kept}); isNew {
		left, right := s.addJoin(body[bestJ], x, y)
		left.renames, right.renames = y.static && len(kept) == len(all), x.static && len(kept) == len(all)
	}
	return slices.Delete(body, bestI, bestI+1)
}

func (s *splitter) addJoin(head, x, y atom) (left, right *side) {
	shared := slices.DeleteFunc(slices.Clone(x.terms), func(v lifted.Term) bool { return !slices.Contains(y.terms, v) })
	keys := packed.NewTable[lifted.Object](len(shared), s.task.NumObjects())
	left = &side{atom: x, head: head, shared: shared, keys: &keys}
	right = &side{atom: y, head: head, shared: shared, keys: &keys, other: left}
	left.other = right
	x.sides = append(x.sides, left)
	y.sides = append(y.sides, right)
	matches, _, _ := s.measure(x, y)
	s.expected += matches
	return left, right
}
