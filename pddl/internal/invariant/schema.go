package invariant

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// A Schema is what a proof needs to know of an action.
type Schema struct {
	Additions []Addition
	Slots     int
	// Disjoint reports whether a variable can never stand for the same object as a term. It may be nil.
	Disjoint func(slot int, other model.Term) bool
}

// An Addition is an atom that an effect adds.
type Addition struct {
	Trade
	Context
}

// A Context is what is certain whenever an effect happens.
type Context struct {
	Needed, Deleted []model.Atom
	Distinct        [][2]model.Term
	Quantified      []int            // the slots that the effect ranges over
	Conditions      []normal.Formula // the conjuncts of the precondition and of the effect's condition; proofs do not read them
}

// AppendAdditions appends an addition in this context for each atom.
func (c Context) AppendAdditions(list []Addition, added []model.Atom) []Addition {
	consumed := slices.DeleteFunc(slices.Clone(c.Deleted), func(atom model.Atom) bool { return !c.Needs(atom) })
	for _, atom := range added {
		list = append(list, Addition{Trade{atom, consumed}, c})
	}
	return list
}

// Needs reports whether an atom is among those needed.
func (c Context) Needs(atom model.Atom) bool {
	return slices.ContainsFunc(c.Needed, func(other model.Atom) bool {
		return other.Predicate == atom.Predicate && slices.Equal(other.Terms, atom.Terms)
	})
}

// SchemaOf returns what a proof needs to know of an action.
func SchemaOf(action *normal.Action) Schema {
	s := Schema{Slots: action.Slots}
	always := Context{}.given(&action.Precondition)
	for i := range action.Effects {
		effect := &action.Effects[i]
		c := always.given(&effect.Condition)
		c.Deleted = slices.Concat(always.Deleted, effect.Delete)
		for _, v := range effect.Variables {
			c.Quantified = append(c.Quantified, v.Slot)
		}
		if s.Additions = c.AppendAdditions(s.Additions, effect.Add); effect.Always() {
			always = c
		}
	}
	return s
}

// given returns the context in which a condition holds as well.
func (c Context) given(condition *normal.Formula) Context {
	c.Conditions, c.Needed, c.Distinct = slices.Concat(c.Conditions, condition.Conjuncts()), slices.Clip(c.Needed), slices.Clip(c.Distinct)
	for _, part := range condition.Conjuncts() {
		switch part.Kind {
		case normal.Holds:
			if !part.Negated {
				c.Needed = append(c.Needed, part.Atom)
			}
		case normal.Equal:
			if part.Negated {
				c.Distinct = append(c.Distinct, [2]model.Term(part.Atom.Terms))
			}
		case normal.And, normal.Or, normal.ForAll, normal.Exists: // a proof that assumes less is still right
		}
	}
	return c
}

// accepts lists the features under which the induction is sound: a step is the only way in which an atom
// changes, and all its effects happen at once.
const accepts = feature.Classical

// guessBudget is enough for the invariants of domains that people write.
const guessBudget = 1 << 17

// GuessFrom is Guess for the trades of some schemas. It makes no guess where IsKeptBy would prove nothing.
func GuessFrom(task *model.Task, schemas []Schema, changes func(model.PredicateID) bool) []Invariant {
	if !normal.Of(task).Features.Within(accepts) {
		return nil
	}
	return Guess(task, changes, Trades(task, schemas), guessBudget)
}

// Trades lists the trades of some schemas by the predicate that they add.
func Trades(task *model.Task, schemas []Schema) [][]Trade {
	trades := make([][]Trade, len(task.Predicates))
	for _, s := range schemas {
		for _, a := range s.Additions {
			if !a.Needs(a.Added) {
				trades[a.Added.Predicate] = append(trades[a.Added.Predicate], a.Trade)
			}
		}
	}
	return trades
}

// Read returns the schemas of a task, and the guesses that they lead to.
func Read(task *model.Task) ([]Schema, []Invariant) {
	schemas, changes := make([]Schema, len(task.Actions)), make([]bool, len(task.Predicates))
	for i, action := range normal.Of(task).Actions {
		schemas[i] = SchemaOf(&action)
		for _, a := range schemas[i].Additions {
			changes[a.Added.Predicate] = true
			for _, atom := range a.Consumed {
				changes[atom.Predicate] = true
			}
		}
	}
	return schemas, GuessFrom(task, schemas, func(id model.PredicateID) bool { return changes[id] })
}
