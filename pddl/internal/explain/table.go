package explain

import (
	"math"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// A table holds the argument lists for which a predicate can be true, or can be made false, or a
// function has a value. Rows are taken out in the reverse of the order in which they came.
type table struct {
	kind       tableKind
	id         int32 // of the predicate or function
	name       string
	parameters []model.TypeID
	opposite   *table // pairs a predicate's atoms with their negations

	needed   bool // some condition reads it
	makers   []*maker
	triggers []trigger

	tuples  packed.Table[model.ObjectID] // numbers every row that was ever mentioned
	initial int32                        // the rows of the initial state come first
	since   []int32                      // by row: its place on the trail, or notIn
	rows    []int32                      // those that are in
	indexes [][][]int32                  // by position, then by object; each is made on first use
}

type tableKind uint8

const (
	ofAtoms tableKind = iota
	ofDerived
	ofNegations // holds only initial atoms. The negations of all others are true from the start
	ofValues
)

const notIn = math.MaxInt32

// A fact is a row of a table, whether or not it is in.
type fact struct {
	table *table
	row   int32
}

func (f fact) arguments() []model.ObjectID { return f.table.tuples.At(int(f.row)) }

func (f fact) isIn() bool { return f.table.since[f.row] != notIn }

func (t *table) fact(arguments []model.ObjectID) fact {
	row, isNew := t.tuples.Insert(arguments)
	if isNew {
		t.since = append(t.since, notIn)
	}
	return fact{t, int32(row)}
}

func (t *table) hasInitially(arguments []model.ObjectID) bool {
	row := t.tuples.Find(arguments)
	return row >= 0 && row < int(t.initial)
}

func (t *table) push(row int32, place int) {
	t.since[row], t.rows = int32(place), append(t.rows, row)
	for position, index := range t.indexes {
		if index != nil {
			object := t.tuples.At(int(row))[position]
			index[object] = append(index[object], row)
		}
	}
}

func (t *table) pop() {
	row := t.rows[len(t.rows)-1]
	t.since[row], t.rows = notIn, t.rows[:len(t.rows)-1]
	for position, index := range t.indexes {
		if index != nil {
			object := t.tuples.At(int(row))[position]
			index[object] = index[object][:len(index[object])-1]
		}
	}
}

// rowsWith returns the rows that have an object at a position, oldest first.
func (w *world) rowsWith(t *table, position int, object model.ObjectID) []int32 {
	if t.indexes[position] == nil {
		w.outOfWork(4*len(w.task.Objects) + 8*len(t.rows))
		index := make([][]int32, len(w.task.Objects))
		for _, row := range t.rows {
			at := t.tuples.At(int(row))[position]
			index[at] = append(index[at], row)
		}
		t.indexes[position] = index
	}
	return t.indexes[position][object]
}

// has reports whether a literal can be met.
func (w *world) has(t *table, arguments []model.ObjectID) bool {
	if w.outOfWork(4); t.kind == ofNegations && !t.opposite.hasInitially(arguments) {
		return true
	}
	row := t.tuples.Find(arguments)
	return row >= 0 && t.since[row] != notIn
}
