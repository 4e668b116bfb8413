package datalog

import (
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// This file lets a caller insert tuples after Run, run again, and take all of that back.

// A batch is the tuples of a relation that were published together.
type batch struct {
	relation *Relation
	first    int
}

// SetMeter counts all further work on another meter.
func (p *Program) SetMeter(meter *limit.Meter) { p.meter = meter }

// Size returns the number of tuples in all relations, as of the last Run.
func (p *Program) Size() int { return p.size }

// Retract takes back the latest tuple, which must not be of a Unique relation. The tuple is valid until the next
// insertion. The program may run again once it is back at a Size at which a Run had finished.
func (p *Program) Retract() (*Relation, []model.ObjectID) {
	latest := p.trail[len(p.trail)-1]
	r := latest.relation
	r.published--
	p.size--
	if r.published == latest.first {
		p.trail = p.trail[:len(p.trail)-1]
	}
	tuple := r.At(r.published)
	for _, v := range r.open {
		v.retract(tuple)
	}
	for _, position := range r.positions {
		for _, v := range r.fixed[placedObject{position, tuple[position]}] {
			v.retract(tuple)
		}
	}
	r.Pop()
	return r, tuple
}

// retract removes the last row, if it is that of the tuple.
func (v *view) retract(tuple []model.ObjectID) {
	if !v.fits(tuple) {
		return
	}
	v.rows--
	for _, x := range v.indexes {
		if len(x.next) > v.rows {
			x.unchain(v.row(v.rows))
		}
	}
	v.values = v.values[:v.rows*len(v.columns)]
	for _, r := range v.readers {
		r.started = r.started && v.rows > 0
		for i := range r.sources {
			r.seen[i] = min(r.seen[i], r.sources[i].view.rows)
		}
	}
}

// unchain removes the last row.
func (x *index) unchain(values []model.ObjectID) {
	row := len(x.next) - 1
	k := x.keys.Find(x.appendKey(make([]model.ObjectID, 0, 8), values))
	if previous := x.previous[row]; previous != endOfChain {
		x.next[previous], x.last[k] = endOfChain, previous
	} else { // its key is the latest one
		x.keys.Pop()
		x.first, x.last = x.first[:k], x.last[:k]
	}
	x.next, x.previous = x.next[:row], x.previous[:row]
}

// A LiveQuery is a Query that sees the relations as they are each time that it runs. A Test may run one.
type LiveQuery struct {
	conjunction
	program   *Program
	join      *join
	plannedAt int // the rows of all sources when the join was planned
}

// NewLiveQuery prepares a body for repeated use.
func (p *Program) NewLiveQuery(body Body) *LiveQuery {
	return &LiveQuery{conjunction: p.compile(body), program: p}
}

// Each is as for a Query.
func (q *LiveQuery) Each(binding []model.ObjectID, yield func() bool) {
	if q.program.meter.Err() != nil || !q.satisfiable() {
		return
	}
	if rows := q.useAllRows(); q.join == nil || rows > 2*q.plannedAt {
		q.join, q.plannedAt = q.program.planJoin(&q.conjunction, nil), rows
	}
	q.program.run(q.join, binding, yield)
}
