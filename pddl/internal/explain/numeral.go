package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// Classical PDDL counts with objects: a fluent such as (fuel ?truck ?level) holds one of them, and static tables such
// as (next ?a ?b) or (plus ?a ?b ?sum) say how they follow each other. This file recognises both by their structure.

// A column is one argument position of a table.
type column struct {
	table    *table
	position int
}

func (c column) objects(rows int) (objects []model.ObjectID) {
	for row := range rows {
		objects = append(objects, c.table.reached.At(row)[c.position])
	}
	return objects
}

// findNumerals notes the objects that stand for numbers, and the fluents that count with them.
func (r *relaxation) findNumerals() {
	p := r.prior
	p.numerals, p.counters = bitset.New(len(r.task.Objects)), map[*table]int{}
	for _, t := range r.atoms {
		if t.isStatic() && r.isArithmetic(t) {
			for position := range t.parameters {
				bitset.AddAll(p.numerals, column{t, position}.objects(t.initial))
			}
		}
	}
	// A place is exchanged much as a level is. But things lie there, actions look at it without moving on, or it is
	// all that the goal asks for.
	exchanged, values := r.exchangedColumns()
	things := bitset.New(len(r.task.Objects))
	p.things = things
	for _, t := range r.atoms {
		for position := range t.parameters {
			if c := (column{t, position}); !t.isStatic() && (!slices.Contains(exchanged, c) || r.isInspected(t) || r.isWholeGoal(t)) {
				bitset.AddAll(things, c.objects(t.reached.Len()))
			}
		}
	}
	for _, c := range exchanged {
		isThing := func(object model.ObjectID) bool { return things.Has(int(object)) }
		if len(values[c]) > 0 && (bitset.HasAll(p.numerals, values[c]) || !slices.ContainsFunc(values[c], isThing)) {
			bitset.AddAll(p.numerals, slices.Concat(values[c], c.objects(c.table.initial)))
			p.counters[c.table] = c.position
		}
	}
}

// exchangedColumns returns the positions at which an action puts another object into an atom that it consumes. For each
// it lists the objects that static tables offer for that, unless they link them both ways as roads do.
func (r *relaxation) exchangedColumns() (exchanged []column, values map[column][]model.ObjectID) {
	values = map[column][]model.ObjectID{}
	for _, u := range r.prior.usages {
		for _, before := range u.consumed() {
			for _, after := range u.added() {
				position, differsOnce := differenceOf(before, after)
				if !differsOnce || r.outOfWork(64) {
					continue
				}
				c := column{before.table, position}
				if !slices.Contains(exchanged, c) {
					exchanged = append(exchanged, c)
				}
				for _, link := range u.needs {
					from, to := slices.Index(link.terms, before.terms[position]), slices.Index(link.terms, after.terms[position])
					if from >= 0 && to >= 0 && link.table.isStatic() && !r.outOfWork(16*link.table.initial) && !link.table.commutes(from, to) {
						values[c] = slices.Concat(values[c], column{link.table, from}.objects(link.table.initial), column{link.table, to}.objects(link.table.initial))
					}
				}
			}
		}
	}
	return exchanged, values
}

// differenceOf returns the position at which two literals of one table differ, if there is just one.
func differenceOf(a, b literal) (position int, differsOnce bool) {
	differences := 0
	for i := 0; a.table == b.table && i < len(a.terms); i++ {
		if a.terms[i] != b.terms[i] {
			position, differences = i, differences+1
		}
	}
	return position, differences == 1
}

// isInspected reports whether some action needs an atom of a table, and leaves it as it is.
func (r *relaxation) isInspected(t *table) bool {
	return slices.ContainsFunc(r.prior.usages, func(u usage) bool { return hasTable(u.needs, t) && !hasTable(u.gives, t.opposite) })
}

func (r *relaxation) isWholeGoal(t *table) bool { return r.prior.inGoal[t] && len(r.prior.inGoal) == 1 }

// fewestRows is the size below which a table may look like arithmetic by chance.
const fewestRows = 6

// isArithmetic reports whether a table is an order in which all objects are comparable, or a commutative operation.
func (r *relaxation) isArithmetic(t *table) bool {
	if t.initial < fewestRows || r.outOfWork(32*t.initial) {
		return false
	}
	switch len(t.parameters) {
	case 2:
		return r.columnsOf(t).twins == 0 && r.missingPairs(t) == 0
	case 3:
		for result := range 3 {
			a, b := (result+1)%3, (result+2)%3
			operands, results := r.columnsOf(t).rows[a], column{t, result}.objects(t.initial)
			isClosed := slices.ContainsFunc(results, func(object model.ObjectID) bool { return operands[object] != nil })
			if isClosed && t.commutes(a, b) && r.keysOf(t, result).Len() == t.initial {
				return true
			}
		}
	}
	return false
}

// isSuccession reports whether a table lines its objects up, and is no one-way road: it has an inverse, or actions read
// it twice in one step or go along it in both directions.
func (r *relaxation) isSuccession(t *table) bool {
	c := r.columnsOf(t)
	if len(t.parameters) != 2 || !c.isChain(t) || r.missingPairs(t) != t.initial*(t.initial-1)/2 { // one object more than rows
		return false
	}
	origins := map[int]bool{} // the positions at which a move starts
	for _, u := range r.prior.usages {
		links := slices.DeleteFunc(slices.Clone(u.needs), func(l literal) bool { return l.table != t })
		if len(links) > 1 {
			return true
		}
		if consumed := u.consumed(); len(links) == 1 && len(consumed) > 0 {
			origins[slices.IndexFunc(links[0].terms, consumed[0].mentions)] = true
		}
	}
	return c.inverse != nil || origins[0] && origins[1]
}

// missingPairs counts the pairs of different objects that a binary table without twins mentions, but does not relate.
func (r *relaxation) missingPairs(t *table) int {
	c := r.columnsOf(t)
	objects := len(c.rows[0])
	for object := range c.rows[1] {
		if c.rows[0][object] == nil {
			objects++
		}
	}
	return objects*(objects-1)/2 - (t.initial - c.repeats)
}

// commutes reports whether the initial rows nearly all have a twin with two positions swapped.
func (t *table) commutes(i, j int) bool {
	with, without := 0, 0
	for row := range t.initial {
		switch arguments := t.reached.At(row); {
		case arguments[i] == arguments[j]:
		case t.hasInitially(swapped(arguments, i, j)):
			with++
		default:
			without++
		}
	}
	return with > 0 && with >= 2*without
}

func swapped(arguments []model.ObjectID, i, j int) []model.ObjectID {
	twin := slices.Clone(arguments)
	twin[i], twin[j] = twin[j], twin[i]
	return twin
}

// miscounts reports whether an atom of a static table would be false arithmetic, give a thing a second number, or
// take one for the other.
func (r *relaxation) miscounts(f fact) bool {
	t, arguments, numeric := f.table, f.arguments(), r.columnsOf(f.table).numeric
	if r.columnsOf(t).isSuccession {
		return !r.fillsGap(t, arguments)
	}
	for position, object := range arguments {
		isNumeral := r.prior.numerals.Has(int(object))
		if slices.Contains(numeric, position) && !isNumeral && r.prior.things.Has(int(object)) {
			return true
		}
	}
	switch {
	case r.isOfNumerals(t):
		return !r.fillsGap(t, arguments)
	case len(numeric) == 1:
		keys := r.keysOf(t, numeric[0])
		return keys.Len() == t.initial && keys.Find(slices.Delete(slices.Clone(arguments), numeric[0], numeric[0]+1)) >= 0
	}
	return false
}

// listsNumerals reports whether an atom adds a numeral to a table that allows several, such as the loads a lift can bear.
func (r *relaxation) listsNumerals(f fact) bool {
	numeric := r.columnsOf(f.table).numeric
	return len(numeric) == 1 && r.prior.numerals.Has(int(f.arguments()[numeric[0]])) && r.keysOf(f.table, numeric[0]).Len() < f.table.initial
}

// isOfNumerals reports whether a static table relates numerals and nothing else.
func (r *relaxation) isOfNumerals(t *table) bool {
	return len(t.parameters) > 1 && len(r.columnsOf(t).numeric) == len(t.parameters)
}

// fillsGap reports whether the other rows of a table of numerals call for this one.
func (r *relaxation) fillsGap(t *table, arguments []model.ObjectID) bool {
	c := r.columnsOf(t)
	for _, pair := range c.commuting {
		if t.hasInitially(swapped(arguments, pair[0], pair[1])) {
			return true
		}
	}
	if len(arguments) != 2 || t.twinOf(arguments) != nil {
		return false
	}
	if !c.isChain(t) {
		return c.twins == 0 && r.missingPairs(t) <= 2
	}
	if c.rows[0][arguments[0]] != nil || c.rows[1][arguments[1]] != nil {
		return false
	}
	last := arguments[1] // it must join two pieces, and not close one into a circle
	for c.rows[0][last] != nil && !r.outOfWork(8) {
		last = c.rows[0][last][1]
	}
	return last != arguments[0]
}

// currentCount returns the initial atom that a counter's atom would have to replace, as a negation.
func (r *relaxation) currentCount(f fact) (_ fact, found bool) {
	position, isCounter := r.prior.counters[f.table]
	if !isCounter {
		return fact{}, false
	}
	keys := r.keysOf(f.table, position)
	row := keys.Find(slices.Delete(slices.Clone(f.arguments()), position, position+1))
	if row < 0 || keys.Len() < f.table.initial {
		return fact{}, false
	}
	return f.table.opposite.fact(f.table.reached.At(row)), true
}

// withRetractions adds to a change the counts that its facts replace.
func (r *relaxation) withRetractions(facts []fact) []fact {
	for _, f := range facts {
		if current, found := r.currentCount(f); found && !slices.Contains(facts, current) {
			facts = append(slices.Clip(facts), current)
		}
	}
	return facts
}
