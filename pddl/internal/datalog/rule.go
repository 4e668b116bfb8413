package datalog

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

type rule struct {
	conjunction
	heads   []Atom
	binding []model.ObjectID

	pending, started bool
	seen             []int   // by source: the rows that have been joined
	joins            []*join // by the source whose new rows lead
	plannedAt        int     // the rows of all sources when the joins were planned
}

// And returns the conjunction of two bodies, in memory of its own.
func (b Body) And(other Body) Body {
	return Body{
		Variables: slices.Concat(b.Variables, other.Variables),
		Present:   slices.Concat(b.Present, other.Present),
		Absent:    slices.Concat(b.Absent, other.Absent),
		Distinct:  slices.Concat(b.Distinct, other.Distinct),
		Tests:     slices.Concat(b.Tests, other.Tests),
		Slots:     max(b.Slots, other.Slots),
	}
}

func (b Body) bindingLength() int {
	n := b.Slots
	for _, v := range b.Variables {
		n = max(n, v.Slot+1)
	}
	return n
}

// AddRule derives the heads for every binding that satisfies the body.
func (p *Program) AddRule(body Body, heads ...Atom) {
	r := &rule{conjunction: p.compile(body), heads: heads, pending: true}
	r.binding = make([]model.ObjectID, body.bindingLength())
	r.seen = make([]int, len(r.sources))
	r.joins = make([]*join, len(r.sources))
	for _, v := range r.gates {
		v.readers = append(v.readers, r)
	}
	for _, s := range r.sources {
		s.view.readers = append(s.view.readers, r)
	}
	p.pending = append(p.pending, r)
}

func (p *Program) wake(v *view) {
	for _, r := range v.readers {
		if !r.pending {
			r.pending = true
			p.pending = append(p.pending, r)
		}
	}
}

// The work of storing one object of a tuple, and of a new tuple that must be found again. Both are mostly that of
// fresh memory.
const storeWork, insertWork = 4, 48

// lookupWork grows where a relation outgrows the cache.
func (r *Relation) lookupWork() int { return 2 + min(r.Len()>>14, 24) }

// apply derives what follows from the rows that a rule has not seen. It finds each binding once.
func (p *Program) apply(r *rule) {
	r.pending = false
	if !r.satisfiable() {
		return
	}
	derive := func() bool {
		work := 0
		for _, head := range r.heads {
			if head.Relation.Unique {
				head.Relation.Push(p.Instantiate(head.Terms, r.binding))
				work += storeWork * len(head.Terms)
			} else if work += head.Relation.lookupWork(); head.Relation.Lookup(head.Terms, r.binding) < 0 {
				head.Relation.Insert(p.Instantiate(head.Terms, r.binding))
				work += insertWork
			}
		}
		return p.meter.Spend(work) == nil
	}
	rows := r.useAllRows()
	if !r.started {
		r.started = true
		p.run(p.planJoin(&r.conjunction, nil), r.binding, derive)
	} else {
		r.forgetStaleJoins(rows)
		p.joinNewRows(r, derive)
	}
	for i, s := range r.sources {
		r.seen[i] = s.view.rows
	}
	for _, head := range r.heads {
		p.publish(head.Relation)
	}
}

// forgetStaleJoins has the joins planned anew when the sources have doubled, or one that is not tiny has. A small one
// that grows beside a large static one would otherwise be scanned for every new row.
func (r *rule) forgetStaleJoins(rows int) {
	hasGrown := func(s source) bool { return s.view.rows > max(2*s.plannedAt, fewRows) }
	if rows <= 2*r.plannedAt && !slices.ContainsFunc(r.sources, hasGrown) {
		return
	}
	clear(r.joins)
	r.plannedAt = rows
	for i := range r.sources {
		r.sources[i].plannedAt = r.sources[i].view.rows
	}
}

const fewRows = 64

// joinNewRows is the semi-naive step: a binding is found by the first source that gives it a new row.
func (p *Program) joinNewRows(r *rule, derive func() bool) {
	for i := range r.sources {
		s := &r.sources[i]
		if r.seen[i] == s.to {
			continue
		}
		if r.joins[i] == nil {
			r.joins[i] = p.planJoin(&r.conjunction, s)
		}
		s.from = r.seen[i]
		p.run(r.joins[i], r.binding, derive)
		s.from, s.to = 0, r.seen[i]
	}
}

func (c *conjunction) useAllRows() (rows int) {
	for i := range c.sources {
		s := &c.sources[i]
		s.from, s.to = 0, s.view.rows
		rows += s.to
	}
	return rows
}

// A Query enumerates the bindings that satisfy a body in the least model.
type Query struct {
	program *Program
	join    *join // nil if nothing matches
}

// NewQuery prepares a body for repeated use. It must be called after Run.
func (p *Program) NewQuery(body Body) Query {
	p.applyPending() // the rules of shadows
	for _, atom := range body.Present {
		p.publish(atom.Relation)
	}
	c := p.compile(body)
	if !c.satisfiable() {
		return Query{}
	}
	c.useAllRows()
	return Query{p, p.planJoin(&c, nil)}
}

// Each fills in the body's variables and calls yield, until that returns false or the meter stops.
func (q Query) Each(binding []model.ObjectID, yield func() bool) {
	if q.join != nil {
		q.program.run(q.join, binding, yield)
	}
}
