package ground

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// guessInvariants looks at the schemas that have instances. Only adoptGroups makes its guesses knowledge.
func (l *lifted) guessInvariants(budget int) []invariant.Invariant {
	var schemas []invariant.Schema
	for _, s := range l.schemas {
		if s.instances.Len() > 0 {
			schemas = append(schemas, invariant.SchemaOf(s.Action))
		}
	}
	isFluent := func(id model.PredicateID) bool { return l.predicates[id].fluent }
	return invariant.Guess(l.model, isFluent, invariant.Trades(l.model, schemas), budget)
}

// guessGroups instantiates the invariants, and keeps the groups that the initial state respects.
func (in *instantiator) guessGroups() packed.Lists[Fact] {
	t := in.task
	var groups packed.Lists[Fact]
	var key []model.ObjectID
	var numbers []int32 // for each atom of an invariant, its group there
	var atoms []Fact
	// The budgets keep the guessing and the check in proportion to the rest of grounding.
	room := 8*t.NumFacts() + 1<<12
	for _, inv := range in.guessInvariants(4*t.NumEffects() + 1<<15) {
		keys := packed.NewTable[model.ObjectID](len(inv[0].Positions), len(in.model.Objects))
		numbers, atoms = numbers[:0], atoms[:0]
		for _, part := range inv {
			relation := in.predicates[part.Predicate].atoms
			numbers, atoms = packed.Grow(numbers, relation.Len()), packed.Grow(atoms, relation.Len())
			for i := range relation.Len() {
				key = invariant.Pick(key[:0], relation.At(i), part.Positions)
				number, _ := keys.Insert(key)
				numbers, atoms = append(numbers, int32(number)), append(atoms, in.firstFact[part.Predicate]+Fact(i))
			}
		}
		members := packed.Bucket(atoms, numbers, keys.Len())
		for i := range members.Len() {
			if group := members.At(i); len(group) > 1 && count(group, t.initial.Holds) == 1 {
				groups.Append(group)
				room -= len(group)
			}
		}
		if room < 0 || in.meter.Spend(4*len(atoms)) != nil {
			break
		}
	}
	return groups
}

// groupCheck proves by induction that no action makes two atoms of a group true: whatever adds one
// must need and delete another, and no two adds may rely on the same one.
type groupCheck struct {
	task     *Task
	groupsOf packed.Lists[Group]
	refuted  []bool // by group

	current []groupUse         // by group, for the action being checked
	claims  map[groupFact]Fact // as groupUse.added, for atoms that only an effect's condition needs
	clashes []clash
}

type groupUse struct {
	action     Action // plus one; the rest is stale unless this is the current action
	needed     Fact
	added      Fact // what takes the place of needed
	impossible bool // the action needs two atoms of the group
}

type groupFact struct {
	group Group
	fact  Fact
}

// clash records that an action needs two atoms of a group.
type clash struct {
	action Action
	group  Group
}

// adoptGroups keeps the guesses that are invariant, and removes the actions that they rule out.
func (t *Task) adoptGroups(guesses packed.Lists[Fact], meter *limit.Meter) error {
	if guesses.Len() == 0 || !t.Features().Within(groupsAccept) {
		return nil
	}
	c := groupCheck{
		task:     t,
		groupsOf: packed.Invert[Group](&guesses, t.NumFacts()),
		refuted:  make([]bool, guesses.Len()),
		current:  make([]groupUse, guesses.Len()),
		claims:   map[groupFact]Fact{},
	}
	for a := range Action(t.numActions) {
		c.checkAction(a)
		if err := meter.Spend(instanceWork); err != nil {
			return err
		}
	}
	var refuted, impossible []int
	for g := range c.refuted {
		if c.refuted[g] {
			refuted = append(refuted, g)
		}
	}
	for _, clash := range c.clashes {
		if !c.refuted[clash.group] {
			impossible = append(impossible, int(clash.action))
		}
	}
	guesses.Remove(refuted)
	t.groups = guesses
	if len(refuted) == 0 {
		t.groupsOf.get(func() packed.Lists[Group] { return c.groupsOf })
	}
	t.removeActions(slices.Compact(impossible))
	return nil
}

func (c *groupCheck) checkAction(a Action) {
	for _, f := range c.task.Precondition(a) {
		for _, g := range c.groupsOf.At(int(f)) {
			if use := &c.current[g]; use.action != a+1 {
				*use = groupUse{action: a + 1, needed: f, added: NoFact}
			} else if !use.impossible {
				use.impossible = true
				c.clashes = append(c.clashes, clash{a, g})
			}
		}
	}
	first, end := c.task.ConditionalEffects(a)
	c.checkEffect(a, Effect(a))
	for e := first; e < end; e++ {
		c.checkEffect(a, e)
	}
	if len(c.claims) > 0 {
		clear(c.claims)
	}
}

func (c *groupCheck) checkEffect(a Action, e Effect) {
	t := c.task
	deletes, alwaysDeletes := t.Delete(e), t.Delete(Effect(a))
	for _, f := range t.Add(e) {
		for _, g := range c.groupsOf.At(int(f)) {
			var needed, rival Fact
			if use := &c.current[g]; use.action != a+1 {
				needed, rival = c.claimCondition(e, g, f)
			} else if use.impossible {
				continue
			} else {
				needed, rival, use.added = use.needed, use.added, f
			}
			replaces := needed == f || contains(deletes, needed) || contains(alwaysDeletes, needed)
			if !replaces || rival != NoFact && rival != f {
				c.refuted[g] = true
			}
		}
	}
}

// claimCondition returns the atom of a group that an effect's condition needs, and what another
// effect of the action has put in its place. Either may be NoFact.
func (c *groupCheck) claimCondition(e Effect, g Group, added Fact) (needed, rival Fact) {
	for _, f := range c.task.Condition(e) {
		if slices.Contains(c.groupsOf.At(int(f)), g) {
			rival, claimed := c.claims[groupFact{g, f}]
			if c.claims[groupFact{g, f}] = added; !claimed {
				rival = NoFact
			}
			return f, rival
		}
	}
	return NoFact, NoFact
}

// removeActions takes ascending actions out of a task that has no index over them yet.
func (t *Task) removeActions(actions []int) {
	effects := slices.Clone(actions)
	owner, passed := t.owner[:0], 0
	for i, a := range t.owner {
		for passed < len(actions) && actions[passed] < int(a) {
			passed++
		}
		if passed < len(actions) && actions[passed] == int(a) {
			effects = append(effects, t.numActions+i)
		} else {
			owner = append(owner, a-Action(passed))
		}
	}
	t.condition.Remove(effects)
	t.add.Remove(effects)
	t.del.Remove(effects)
	t.instanceOf = removeAt(t.instanceOf, actions)
	if t.costs != nil {
		t.costs = removeAt(t.costs, actions)
	}
	surcharged, _ := slices.BinarySearch(actions, len(t.surchargeRanges))
	t.surchargeRanges = removeAt(t.surchargeRanges, actions[:surcharged])
	t.numActions, t.owner = t.numActions-len(actions), owner
	t.indexConditionalEffects()
}

func removeAt[T any](items []T, ascending []int) []T {
	kept, from := items[:0], 0
	for _, i := range ascending {
		kept, from = append(kept, items[from:i]...), i+1
	}
	return append(kept, items[from:]...)
}
