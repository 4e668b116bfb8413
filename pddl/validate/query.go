package validate

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// A query asks for values of some variables under which all of its conjuncts hold.
type query struct {
	variables []model.Variable
	conjuncts []*conjunct
	readers   map[int][]*conjunct // by slot
	wanted    []model.Variable    // those whose values tell solutions apart
	// anyWill is set when one solution is as good as another, so a nested "exists" may join the query.
	anyWill       bool
	hasQuantifier bool // in a conjunct

	// resumeAt is the place among its candidates at which the last search succeeded. The next starts there, so a
	// plan that uses up the solutions in their order does not pass the used ones again and again.
	resumeAt int

	// For the refutations of a quantifier's query.
	free     []int // the slots that the quantifier reads from outside
	isCostly bool
	fluents  []model.Atom // those that it reads, once it is costly
}

func (q *query) clone() *query {
	c := *q
	c.variables, c.conjuncts = slices.Clone(q.variables), slices.Clone(q.conjuncts)
	return &c
}

// literal is a condition with the truth value that is asked of it.
type literal struct {
	condition *model.Condition
	want      bool
}

type conjunct struct {
	literal
	variables []model.Variable // those of the query that it reads
	// generates is set for a stored atom or an equation that must be true: matching it binds its
	// variables without trying every object.
	generates bool
	number    int // in its query
	place     int // scratch space for gatherPart
}

func (c *conjunct) reads(v model.Variable) bool {
	return slices.ContainsFunc(c.variables, func(own model.Variable) bool { return own.Slot == v.Slot })
}

// operands returns the literals of which all, or else any one, must hold for l to hold. It returns
// false for an atom, an equation or a quantifier.
func (l literal) operands() (operands []literal, all, ok bool) {
	c := l.condition
	switch c.Connective {
	case model.Not:
		return []literal{{&c.Parts[0], !l.want}}, true, true
	case model.Imply:
		return []literal{{&c.Parts[0], !l.want}, {&c.Parts[1], l.want}}, !l.want, true
	case model.And, model.Or:
		for i := range c.Parts {
			operands = append(operands, literal{&c.Parts[i], l.want})
		}
		return operands, l.want == (c.Connective == model.And), true
	case model.Exists, model.ForAll, model.Holds, model.Equal:
	}
	return nil, false, false
}

// isExistential reports whether the literal is a true "exists" or a false "forall".
func (l literal) isExistential() bool {
	return l.want && l.condition.Connective == model.Exists || !l.want && l.condition.Connective == model.ForAll
}

// isPositive reports whether the literal is an atom or an equation that must be true.
func (l literal) isPositive() bool {
	return l.want && (l.condition.Connective == model.Holds || l.condition.Connective == model.Equal)
}

// alternatives returns queries that together find the values of some variables under which a literal holds.
// An outer disjunction is split, so that each side is joined on its own.
func (r *replay) alternatives(variables []model.Variable, whole literal) []*query {
	var queries []*query
	var split func(l literal)
	split = func(l literal) {
		if operands, all, ok := l.operands(); ok && (!all || len(operands) == 1) {
			for _, operand := range operands {
				split(operand)
			}
			return
		}
		q := &query{variables: slices.Clip(variables), anyWill: true}
		r.require(q, l)
		queries = r.appendAlternatives(queries, q, mostAlternatives)
	}
	split(whole)
	return queries
}

// mostAlternatives bounds the queries that one is multiplied out into.
const mostAlternatives = 32

// appendAlternatives appends queries that together have the solutions of q. A disjunction is multiplied out if
// each side can then generate its values, or if it links variables that no atom links, which can then be searched apart.
func (r *replay) appendAlternatives(queries []*query, q *query, spare int) []*query {
	for i, c := range r.link(q).conjuncts {
		operands, all, ok := c.operands()
		if !ok || all || len(c.variables) == 0 || len(operands) > spare {
			continue
		}
		isLinked := len(c.variables) == 1 || slices.ContainsFunc(q.conjuncts, func(other *conjunct) bool {
			return other.generates && !slices.ContainsFunc(c.variables, func(v model.Variable) bool { return !other.reads(v) })
		})
		if isLinked && slices.ContainsFunc(operands, func(l literal) bool { return !l.needsAnAtom() }) {
			continue
		}
		for _, operand := range operands {
			alternative := q.clone()
			alternative.conjuncts = slices.Delete(alternative.conjuncts, i, i+1)
			r.require(alternative, operand)
			queries = r.appendAlternatives(queries, alternative, spare/len(operands))
		}
		return queries
	}
	return append(queries, q)
}

// needsAnAtom reports whether each way to meet the literal has an atom or an equation that must be true.
func (l literal) needsAnAtom() bool {
	switch operands, all, ok := l.operands(); {
	case l.isExistential():
		return literal{&l.condition.Parts[0], l.want}.needsAnAtom()
	case !ok:
		return l.isPositive()
	case all:
		return slices.ContainsFunc(operands, literal.needsAnAtom)
	default:
		return !slices.ContainsFunc(operands, func(l literal) bool { return !l.needsAnAtom() })
	}
}

// require adds the conjuncts of a literal to a query.
func (r *replay) require(q *query, l literal) {
	if operands, all, ok := l.operands(); ok && (all || len(operands) == 1) {
		for _, operand := range operands {
			r.require(q, operand)
		}
		return
	}
	c := l.condition
	if q.anyWill && l.isExistential() {
		q.variables = append(q.variables, c.Variables...)
		r.require(q, literal{&c.Parts[0], l.want})
		return
	}
	stored := c.Connective == model.Holds && !r.task.Predicates[c.Atom.Predicate].Derived
	q.conjuncts = append(q.conjuncts, &conjunct{literal: l, generates: l.want && (stored || c.Connective == model.Equal)})
}

// link tells each conjunct which of the query's variables it reads.
func (r *replay) link(q *query) *query {
	own := make(map[int]model.Variable, len(q.variables))
	for _, v := range q.variables {
		own[v.Slot] = v
	}
	q.readers = make(map[int][]*conjunct, len(own))
	for i, c := range q.conjuncts { // they may be shared with the query that q was cloned from
		q.conjuncts[i] = &conjunct{literal: c.literal, generates: c.generates, number: i}
		q.hasQuantifier = q.hasQuantifier || hasQuantifier(*c.condition)
		for _, slot := range r.appendFree(nil, c.condition, map[int]bool{}) {
			if v, isOwn := own[slot]; isOwn {
				q.conjuncts[i].variables = append(q.conjuncts[i].variables, v)
				q.readers[slot] = append(q.readers[slot], q.conjuncts[i])
			}
		}
	}
	return q
}

func hasQuantifier(c model.Condition) bool {
	return len(c.Variables) > 0 || slices.ContainsFunc(c.Parts, hasQuantifier)
}
