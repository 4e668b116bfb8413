package datalog

import (
	"encoding/binary"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// A view holds the tuples of a relation that fit an atom's objects, types and repeated variables,
// with one column for each distinct variable. Joins read only views, so they never test these.
type view struct {
	pattern []model.Term // by position: an object, or a column as a variable
	columns []column

	values  []model.ObjectID // row after row
	rows    int
	indexes []*index
	readers []*rule
}

type column struct {
	position int        // where the variable first occurs
	members  bitset.Set // nil if any object will do

	distinct, countedAt int // the different objects in it, and the rows that the view had then
}

// distinctValues returns about how many different objects a column has.
func (p *Program) distinctValues(v *view, column int) int {
	c := &v.columns[column]
	if v.rows > 2*c.countedAt {
		seen := bitset.New(len(p.task.Objects))
		for row := range v.rows {
			seen.Add(int(v.row(row)[column]))
		}
		c.distinct, c.countedAt = seen.Count(), v.rows
	}
	return c.distinct
}

// anyType is the type of a variable that was bound beforehand.
const anyType model.TypeID = -1

// viewOf returns the view for an atom, and the variable of each column.
func (p *Program) viewOf(atom Atom, variables []model.Variable) (*view, []model.Term) {
	var columns []model.Term
	key := binary.AppendVarint(p.viewKey[:0], int64(atom.Relation.id))
	for _, term := range atom.Terms {
		if term.IsVariable() {
			if !slices.Contains(columns, term) {
				columns = append(columns, term)
			}
			key = binary.AppendVarint(key, int64(model.VariableTerm(slices.Index(columns, term))))
			term = model.Term(typeOf(term, variables))
		}
		key = binary.AppendVarint(key, int64(term))
	}
	p.viewKey = key
	v := p.views[string(key)]
	if v == nil {
		v = p.newView(atom, columns, variables)
		p.views[string(key)] = v
	}
	return v, columns
}

func typeOf(term model.Term, variables []model.Variable) model.TypeID {
	for _, variable := range variables {
		if variable.Slot == term.Slot() {
			return variable.Type
		}
	}
	return anyType
}

func (p *Program) newView(atom Atom, columns []model.Term, variables []model.Variable) *view {
	v := &view{pattern: slices.Clone(atom.Terms), columns: make([]column, len(columns))}
	for i, term := range atom.Terms {
		if term.IsVariable() {
			v.pattern[i] = model.VariableTerm(slices.Index(columns, term))
		}
	}
	for i, term := range columns {
		v.columns[i].position = slices.Index(atom.Terms, term)
		if id := typeOf(term, variables); id != anyType && len(p.task.Types[id].Members) < len(p.task.Objects) {
			v.columns[i].members = p.types.Members(id)
		}
	}
	atom.Relation.attach(v)
	for i := range atom.Relation.published {
		v.offer(atom.Relation.At(i))
	}
	return v
}

func (r *Relation) attach(v *view) {
	position := slices.IndexFunc(v.pattern, func(term model.Term) bool { return !term.IsVariable() })
	if position < 0 {
		r.open = append(r.open, v)
		return
	}
	if r.fixed == nil {
		r.fixed = map[placedObject][]*view{}
	}
	key := placedObject{position, v.pattern[position].Value(nil)}
	r.fixed[key] = append(r.fixed[key], v)
	if !slices.Contains(r.positions, position) {
		r.positions = append(r.positions, position)
	}
}

// publish offers the new tuples of a relation to its views, and wakes the rules that read them.
func (p *Program) publish(r *Relation) {
	first, end := r.published, r.Len()
	if first == end {
		return
	}
	r.published, p.size, p.trail = end, p.size+end-first, append(p.trail, batch{r, first})
	for _, v := range r.open {
		before := v.rows
		for i := first; i < end; i++ {
			v.offer(r.At(i))
		}
		if v.rows > before {
			p.wake(v)
		}
	}
	for _, position := range r.positions {
		for i := first; i < end; i++ {
			for _, v := range r.fixed[placedObject{position, r.At(i)[position]}] {
				if v.offer(r.At(i)) {
					p.wake(v)
				}
			}
		}
	}
}

func (v *view) fits(tuple []model.ObjectID) bool {
	for i, term := range v.pattern {
		if !term.IsVariable() {
			if tuple[i] != term.Value(nil) {
				return false
			}
		} else if c := &v.columns[term.Slot()]; tuple[i] != tuple[c.position] || c.members != nil && !c.members.Has(int(tuple[i])) {
			return false
		}
	}
	return true
}

// offer adds a row for the tuple if it fits.
func (v *view) offer(tuple []model.ObjectID) bool {
	if !v.fits(tuple) {
		return false
	}
	v.values = packed.Grow(v.values, len(v.columns))
	for i := range v.columns {
		v.values = append(v.values, tuple[v.columns[i].position])
	}
	v.rows++
	return true
}

func (v *view) row(i int) []model.ObjectID {
	return v.values[i*len(v.columns) : (i+1)*len(v.columns)]
}

// An index chains the rows of a view that agree on some columns, in ascending order.
type index struct {
	columns        []int
	keys           packed.Table[model.ObjectID]
	first, last    []int32 // by key
	next, previous []int32 // by row
}

const endOfChain = 1<<31 - 1

func (v *view) indexOn(columns []int, numObjects int) *index {
	for _, x := range v.indexes {
		if slices.Equal(x.columns, columns) {
			return x
		}
	}
	x := &index{columns: columns, keys: packed.NewTable[model.ObjectID](len(columns), numObjects)}
	v.indexes = append(v.indexes, x)
	return x
}

// catchUp chains the rows that the view has gained.
func (x *index) catchUp(v *view) {
	if len(x.next) == v.rows {
		return
	}
	key := make([]model.ObjectID, 0, len(x.columns))
	x.next = packed.Grow(x.next, v.rows-len(x.next))
	x.previous = packed.Grow(x.previous, v.rows-len(x.next))
	for row := len(x.next); row < v.rows; row++ {
		previous := int32(endOfChain)
		if k, isNew := x.keys.Insert(x.appendKey(key, v.row(row))); isNew {
			x.first, x.last = append(x.first, int32(row)), append(x.last, int32(row))
		} else {
			previous = x.last[k]
			x.next[previous], x.last[k] = int32(row), int32(row)
		}
		x.next, x.previous = append(x.next, endOfChain), append(x.previous, previous)
	}
}

func (x *index) appendKey(key, row []model.ObjectID) []model.ObjectID {
	for _, column := range x.columns {
		key = append(key, row[column])
	}
	return key
}
