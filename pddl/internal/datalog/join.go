package datalog

import (
	"math"
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// conjunction is a Body whose atoms have been turned into views.
type conjunction struct {
	Body
	gates   []*view // atoms without variables, which only have to be there
	sources []source
}

// source is an atom with variables, and the rows of its view that the running join may use.
type source struct {
	view     *view
	terms    []model.Term // by column
	from, to int

	plannedAt int // its rows when a rule's joins were planned
}

// A join enumerates the bindings of a conjunction in nested loops, one for each step.
type join struct {
	filter // on what is bound beforehand
	steps  []step
}

type step struct {
	source *source
	index  *index       // nil if no column is bound yet
	key    []model.Term // the bound columns
	binds  []columnSlot // the others
	filter
}

type columnSlot struct{ column, slot int }

// filter holds the negative parts and the tests of a body, each at the first step that binds all its variables.
type filter struct {
	absent   []Atom
	distinct [][2]model.Term
	tests    []Test
}

func (p *Program) compile(body Body) conjunction {
	c := conjunction{Body: body}
	add := func(atom Atom) {
		if v, terms := p.viewOf(atom, body.Variables); len(terms) == 0 {
			c.gates = append(c.gates, v)
		} else {
			c.sources = append(c.sources, source{view: v, terms: terms})
		}
	}
	for _, atom := range body.Present {
		add(atom)
	}
	for _, variable := range body.Variables {
		term := variable.Term()
		if !slices.ContainsFunc(c.sources, func(s source) bool { return slices.Contains(s.terms, term) }) {
			add(Atom{p.relationOfType(variable.Type), []model.Term{term}})
		}
	}
	return c
}

// satisfiable reports whether every atom has a tuple.
func (c *conjunction) satisfiable() bool {
	return !slices.ContainsFunc(c.gates, func(v *view) bool { return v.rows == 0 }) &&
		!slices.ContainsFunc(c.sources, func(s source) bool { return s.view.rows == 0 })
}

// planJoin orders the sources greedily, the one that promises the fewest matches first. If lead is
// not nil it goes first.
func (p *Program) planJoin(c *conjunction, lead *source) *join {
	free := model.Terms(c.Variables)
	unplaced := filter{slices.Clone(c.Absent), slices.Clone(c.Distinct), slices.Clone(c.Tests)}
	j := &join{filter: unplaced.takeBound(free), steps: make([]step, 0, len(c.sources))}
	remaining := make([]*source, len(c.sources))
	for i := range c.sources {
		remaining[i] = &c.sources[i]
	}
	for len(remaining) > 0 {
		best := slices.Index(remaining, lead)
		if best < 0 {
			best = p.narrowest(remaining, free)
		}
		s := step{source: remaining[best]}
		remaining = slices.Delete(remaining, best, best+1)
		var keyColumns []int
		for column, term := range s.source.terms {
			if i := slices.Index(free, term); i >= 0 {
				s.binds = append(s.binds, columnSlot{column, term.Slot()})
				free = slices.Delete(free, i, i+1)
			} else {
				s.key, keyColumns = append(s.key, term), append(keyColumns, column)
			}
		}
		if keyColumns != nil {
			s.index = s.source.view.indexOn(keyColumns, len(p.task.Objects))
		}
		s.filter = unplaced.takeBound(free)
		j.steps = append(j.steps, s)
	}
	return j
}

// manyRows is the size from which a view's columns are counted. A smaller one is taken to fill a cube.
const manyRows = 512

// narrowest returns the source that promises the fewest matches.
func (p *Program) narrowest(sources []*source, free []model.Term) int {
	best, fewest := 0, math.Inf(1)
	for i, s := range sources {
		open, keys := 0, 1.0
		for column, term := range s.terms {
			if slices.Contains(free, term) {
				open++
			} else if s.view.rows >= manyRows {
				keys *= float64(p.distinctValues(s.view, column))
			}
		}
		if open == 0 {
			return i
		}
		rows := float64(s.view.rows)
		matches := math.Pow(rows, float64(open)/float64(len(s.terms)))
		if s.view.rows >= manyRows {
			matches = max(1, rows/keys)
		}
		if matches < fewest {
			best, fewest = i, matches
		}
	}
	return best
}

// takeBound moves out the parts that have no free variable.
func (f *filter) takeBound(free []model.Term) (taken filter) {
	bound := func(terms []model.Term) bool {
		return !slices.ContainsFunc(terms, func(term model.Term) bool { return slices.Contains(free, term) })
	}
	f.absent, taken.absent = partition(f.absent, func(atom Atom) bool { return bound(atom.Terms) })
	f.distinct, taken.distinct = partition(f.distinct, func(pair [2]model.Term) bool { return bound(pair[:]) })
	f.tests, taken.tests = partition(f.tests, func(test Test) bool { return bound(test.Terms) })
	return taken
}

func partition[T any](items []T, test func(T) bool) (failed, passed []T) {
	failed = items[:0]
	for _, item := range items {
		if test(item) {
			passed = append(passed, item)
		} else {
			failed = append(failed, item)
		}
	}
	return failed, passed
}

func (p *Program) passes(f *filter, binding []model.ObjectID) bool {
	for _, pair := range f.distinct {
		if pair[0].Value(binding) == pair[1].Value(binding) {
			return false
		}
	}
	for _, atom := range f.absent {
		if atom.Relation.Lookup(atom.Terms, binding) >= 0 {
			return false
		}
	}
	for i := range f.tests {
		if !f.tests[i].Passes(binding) {
			return false
		}
	}
	return true
}

// run calls yield for each match, until yield returns false or the meter stops.
func (p *Program) run(j *join, binding []model.ObjectID, yield func() bool) {
	if !p.passes(&j.filter, binding) {
		return
	}
	for i := range j.steps {
		if s := &j.steps[i]; s.index != nil {
			s.index.catchUp(s.source.view)
		}
	}
	p.runSteps(j.steps, binding, yield)
}

// rowWork is the work of trying one row.
const rowWork = 8

func (p *Program) runSteps(steps []step, binding []model.ObjectID, yield func() bool) bool {
	if len(steps) == 0 {
		return yield()
	}
	s := &steps[0]
	row := s.source.from
	if s.index != nil {
		key := s.index.keys.Find(p.Instantiate(s.key, binding))
		if key < 0 {
			return true
		}
		row = int(s.index.first[key])
	}
	for row < s.source.to {
		values := s.source.view.row(row)
		for _, b := range s.binds {
			binding[b.slot] = values[b.column]
		}
		if p.meter.Spend(rowWork) != nil || p.passes(&s.filter, binding) && !p.runSteps(steps[1:], binding, yield) {
			return false
		}
		if s.index == nil {
			row++
		} else {
			row = int(s.index.next[row])
		}
	}
	return true
}
