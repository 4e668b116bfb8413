package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// columns describes the initial rows of a table.
type columns struct {
	rows         []map[model.ObjectID][]model.ObjectID // by position and object: one row that has it there
	twins        int                                   // rows that are also there with two arguments swapped
	repeats      int                                   // rows that have one object twice
	commuting    [][2]int                              // pairs of positions that can nearly always be swapped
	inverse      *table                                // as "below" is to "above"; nil if there is none
	numeric      []int                                 // the positions that hold only numerals
	isSuccession bool
	keys         map[int]*packed.Table[model.ObjectID]
}

func (r *relaxation) columnsOf(t *table) *columns {
	c := r.prior.columns[t]
	if c != nil {
		return c
	}
	c = &columns{keys: map[int]*packed.Table[model.ObjectID]{}}
	r.prior.columns[t] = c
	r.meter.Charge(32 * t.initial)
	for position := range t.parameters {
		c.rows = append(c.rows, map[model.ObjectID][]model.ObjectID{})
		for row := range t.initial {
			c.rows[position][t.reached.At(row)[position]] = t.reached.At(row)
		}
		for other := range position {
			if t.commutes(other, position) {
				c.commuting = append(c.commuting, [2]int{other, position})
			}
		}
	}
	for row := range t.initial {
		if t.twinOf(t.reached.At(row)) != nil {
			c.twins++
		}
		if hasRepeat(t.reached.At(row)) {
			c.repeats++
		}
	}
	if 2*c.twins < t.initial {
		c.inverse = r.inverseOf(t)
	}
	return c
}

// isChain reports whether no object of a binary table has two successors, or two predecessors.
func (c *columns) isChain(t *table) bool {
	return len(c.rows[0]) == t.initial && len(c.rows[1]) == t.initial
}

// noteNumericColumns must run once the numerals are known.
func (r *relaxation) noteNumericColumns() {
	for _, t := range r.atoms {
		if !t.isStatic() || t.initial == 0 || r.meter.Err() != nil {
			continue
		}
		r.columnsOf(t).isSuccession = r.isSuccession(t)
		for position := range t.parameters {
			if bitset.HasAll(r.prior.numerals, column{t, position}.objects(t.initial)) {
				r.columnsOf(t).numeric = append(r.columnsOf(t).numeric, position)
			}
		}
	}
}

// keysOf numbers the initial rows of a table without one position. If the others determine that, they keep their numbers.
func (r *relaxation) keysOf(t *table, position int) *packed.Table[model.ObjectID] {
	c := r.columnsOf(t)
	if c.keys[position] == nil {
		c.keys[position] = new(packed.NewTable[model.ObjectID](len(t.parameters)-1, len(r.task.Objects)))
		for row := range t.initial {
			c.keys[position].Insert(slices.Delete(slices.Clone(t.reached.At(row)), position, position+1))
		}
	}
	return c.keys[position]
}

// inverseOf returns another predicate that has all the initial pairs of a table the other way round, or nil.
func (r *relaxation) inverseOf(t *table) *table {
	for _, other := range r.atoms {
		isInverse := other != t && len(t.parameters) == 2 && len(other.parameters) == 2 && t.initial > 1
		for row := 0; isInverse && row < t.initial; row++ {
			isInverse = other.hasInitially(swapped(t.reached.At(row), 0, 1))
		}
		if isInverse {
			return other
		}
	}
	return nil
}

// twinOf returns an initial row that has two of the arguments the other way round, or nil.
func (t *table) twinOf(arguments []model.ObjectID) []model.ObjectID {
	for i := range arguments {
		for j := range i {
			if twin := swapped(arguments, i, j); arguments[i] != arguments[j] && t.hasInitially(twin) {
				return twin
			}
		}
	}
	return nil
}

// isFirstLoop reports whether an atom relates an object to itself, in a table that seems not to.
func (r *relaxation) isFirstLoop(f fact) bool {
	return hasRepeat(f.arguments()) && r.columnsOf(f.table).repeats == 0 && (f.table.initial > 0 || len(f.arguments()) == 2)
}

func hasRepeat(arguments []model.ObjectID) bool {
	for i, object := range arguments {
		if slices.Contains(arguments[:i], object) {
			return true
		}
	}
	return false
}

// breaksPattern reports whether an atom would be the only exception to a rule that the initial state keeps: that a static
// row has its reverse, that an object stands only once in some position of it, or that there is one of what moves about.
func (r *relaxation) breaksPattern(f fact) bool {
	const fewestWitnesses = 4
	t, c := f.table, r.columnsOf(f.table)
	if t.initial == 1 && len(t.achievers) > 0 {
		return !slices.ContainsFunc(r.prior.usages, func(u usage) bool { return hasTable(u.added(), t) != hasTable(u.consumed(), t) }) && r.judge(f) > recount
	}
	if !t.isStatic() || t.initial < fewestWitnesses || t.twinOf(f.arguments()) != nil {
		return false
	}
	for position, object := range f.arguments() {
		if len(c.rows[position]) == t.initial && c.rows[position][object] != nil {
			return true
		}
	}
	return c.twins == t.initial
}
