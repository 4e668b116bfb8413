package pattern

import (
	"cmp"
	"slices"

	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

type (
	variableID int32
	// A value is the place of an atom in its variable, or the one after the last for none of them.
	value int32
)

const noVariable variableID = -1

// A variable is some atoms of which at most one holds.
type variable struct {
	atoms  []ground.Fact
	movers []ground.Action // may change it
	moves  []int32         // by action: the number of its move plus one, or 0 until that is needed
}

func (v *variable) none() value { return value(len(v.atoms)) }
func (v *variable) size() int   { return len(v.atoms) + 1 }

// encoding is a task seen as variables. It says what an action may do to each variable alone, and errs
// towards more: derived conditions count as true, and a conditional effect may or may not happen.
type encoding struct {
	task     *ground.Task
	together func(f, g ground.Fact) bool

	variables  []variable
	variableOf []variableID // by fact; a negation has that of its atom
	valueOf    []value      // by atom
	// A move lists pairs of values: before and after.
	moves packed.ListSet[value]

	scratch, outcomes []value
	work              int
}

func newEncoding(task *ground.Task, together func(f, g ground.Fact) bool) *encoding {
	c := &encoding{
		task: task, together: together,
		variableOf: slices.Repeat([]variableID{noVariable}, task.NumFacts()), valueOf: make([]value, task.NumFacts()),
	}
	c.coverByGroups()
	for f := range ground.Fact(task.NumFacts()) {
		switch {
		case task.IsDerived(f) || c.variableOf[f] != noVariable:
		case task.IsNegation(f):
			c.variableOf[f] = c.variableOf[task.Opposite(f)]
		default:
			c.addVariable([]ground.Fact{f})
		}
	}
	for a := range ground.Action(task.NumActions()) {
		for e := range inspect.Effects(task, a) {
			c.noteMover(a, e)
		}
	}
	c.work += 20*task.NumEffects() + 20*task.NumFacts()
	return c
}

// coverByGroups takes the group with the most atoms that are in no variable yet, over and over.
func (c *encoding) coverByGroups() {
	var groups [][]ground.Fact
	for g := range ground.Group(c.task.NumGroups()) {
		groups = append(groups, slices.Clone(c.task.Group(g)))
	}
	bySize := func(a, b []ground.Fact) int { return cmp.Compare(len(a), len(b)) }
	slices.Reverse(groups)
	for slices.SortStableFunc(groups, bySize); len(groups) > 0; {
		group := groups[len(groups)-1]
		groups = groups[:len(groups)-1]
		switch left := slices.DeleteFunc(group, func(f ground.Fact) bool { return c.variableOf[f] != noVariable }); {
		case len(left) == len(group):
			c.addVariable(group)
		case len(left) > 1:
			place, _ := slices.BinarySearchFunc(groups, left, bySize)
			groups = slices.Insert(groups, place, left)
		}
	}
}

func (c *encoding) addVariable(atoms []ground.Fact) {
	for i, f := range atoms {
		c.variableOf[f], c.valueOf[f] = variableID(len(c.variables)), value(i)
	}
	c.variables = append(c.variables, variable{atoms: atoms})
}

func (c *encoding) noteMover(a ground.Action, e ground.Effect) {
	for _, f := range slices.Concat(c.task.Add(e), c.task.Delete(e)) {
		if v := &c.variables[c.variableOf[f]]; len(v.movers) == 0 || v.movers[len(v.movers)-1] != a {
			v.movers = append(v.movers, a)
		}
	}
}

// valueIn returns the value of a variable in a state.
func (c *encoding) valueIn(state ground.State, id variableID) value {
	v := &c.variables[id]
	if i := slices.IndexFunc(v.atoms, state.Holds); i >= 0 {
		return value(i)
	}
	return v.none()
}

// factOf returns the fact that says that a variable has a value, or NoFact.
func (c *encoding) factOf(id variableID, x value) ground.Fact {
	switch v := &c.variables[id]; {
	case x != v.none():
		return v.atoms[x]
	case len(v.atoms) == 1:
		return c.task.Opposite(v.atoms[0])
	}
	return ground.NoFact
}

// allows reports whether a variable may have a value where some facts hold.
func (c *encoding) allows(facts []ground.Fact, id variableID, x value) bool {
	c.work += 2 + len(facts)
	for _, f := range facts {
		if c.variableOf[f] != id {
			continue
		}
		if negated := c.task.IsNegation(f); negated && c.valueOf[c.task.Opposite(f)] == x || !negated && c.valueOf[f] != x {
			return false
		}
	}
	own := c.factOf(id, x)
	return own == ground.NoFact || !slices.ContainsFunc(facts, func(f ground.Fact) bool { return !c.together(f, own) })
}

// move returns the number of what an action may do to a variable.
func (c *encoding) move(a ground.Action, id variableID) int32 {
	v := &c.variables[id]
	if v.moves == nil {
		v.moves = make([]int32, c.task.NumActions())
		c.work += len(v.moves) / 2
	}
	if v.moves[a] == 0 {
		c.scratch = c.scratch[:0]
		for from := range value(v.size()) {
			if c.allows(c.task.Precondition(a), id, from) {
				for _, to := range c.after(a, id, from) {
					c.scratch = append(c.scratch, from, to)
				}
			}
		}
		v.moves[a] = int32(c.moves.Insert(c.scratch)) + 1
	}
	return v.moves[a] - 1
}

// after returns the values that an action may leave a variable with.
func (c *encoding) after(a ground.Action, id variableID, from value) []value {
	certain, _ := c.change(ground.Effect(a), id, from)
	c.outcomes = append(c.outcomes[:0], certain)
	for e, end := c.task.ConditionalEffects(a); e < end; e++ {
		if to, changes := c.change(e, id, from); changes && !slices.Contains(c.outcomes, to) && c.allows(c.task.Condition(e), id, from) {
			c.outcomes = append(c.outcomes, to)
		}
	}
	return c.outcomes
}

// change returns the value that one effect leaves a variable with, and whether it sets that value.
func (c *encoding) change(e ground.Effect, id variableID, from value) (to value, changes bool) {
	c.work += 4
	for _, f := range c.task.Add(e) {
		if c.variableOf[f] == id && !c.task.IsNegation(f) {
			return c.valueOf[f], true
		}
	}
	if v := &c.variables[id]; from != v.none() && slices.Contains(c.task.Delete(e), v.atoms[from]) {
		return v.none(), true
	}
	return from, false
}
