package invariant

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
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
	Quantified      []int              // the slots that the effect ranges over
	Conditions      []*model.Condition // as they are written; proofs do not read them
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

// SchemaOf reads an action as it is written.
func SchemaOf(action *model.Action) Schema {
	s := Schema{Slots: action.Slots}
	var visit func(effect *model.Effect, c Context)
	visit = func(effect *model.Effect, c Context) {
		c = c.given(&effect.Condition)
		c.Deleted = slices.Concat(c.Deleted, effect.Delete)
		for _, v := range effect.Variables {
			c.Quantified = append(slices.Clip(c.Quantified), v.Slot)
		}
		s.Additions = c.AppendAdditions(s.Additions, effect.Add)
		for i := range effect.Nested {
			visit(&effect.Nested[i], c)
		}
	}
	visit(&action.Effect, Context{}.given(&action.Precondition))
	return s
}

func (c Context) given(condition *model.Condition) Context {
	known := len(c.Conditions)
	c.Conditions, c.Needed, c.Distinct = AppendConjuncts(slices.Clip(c.Conditions), condition), slices.Clip(c.Needed), slices.Clip(c.Distinct)
	for _, part := range c.Conditions[known:] {
		if part.Connective == model.Holds {
			c.Needed = append(c.Needed, part.Atom)
		} else if part.Connective == model.Not && part.Parts[0].Connective == model.Equal {
			c.Distinct = append(c.Distinct, [2]model.Term(part.Parts[0].Atom.Terms))
		}
	}
	return c
}

// AppendConjuncts appends the parts of a condition's outer conjunctions.
func AppendConjuncts(list []*model.Condition, c *model.Condition) []*model.Condition {
	if c.Connective != model.And {
		return append(list, c)
	}
	for i := range c.Parts {
		list = AppendConjuncts(list, &c.Parts[i])
	}
	return list
}

// guessBudget is enough for the invariants of domains that people write.
const guessBudget = 1 << 17

// GuessFrom is Guess for the trades of some schemas.
func GuessFrom(task *model.Task, schemas []Schema, changes func(model.PredicateID) bool) []Invariant {
	trades := make([][]Trade, len(task.Predicates))
	for _, s := range schemas {
		for _, a := range s.Additions {
			if !a.Needs(a.Added) {
				trades[a.Added.Predicate] = append(trades[a.Added.Predicate], a.Trade)
			}
		}
	}
	return Guess(task, changes, trades, guessBudget)
}

// Read returns the schemas of a task as it is written, and the guesses that they lead to.
func Read(task *model.Task) ([]Schema, []Invariant) {
	schemas, changes := make([]Schema, len(task.Actions)), make([]bool, len(task.Predicates))
	for i := range task.Actions {
		schemas[i] = SchemaOf(&task.Actions[i])
		for _, a := range schemas[i].Additions {
			changes[a.Added.Predicate] = true
			for _, atom := range a.Consumed {
				changes[atom.Predicate] = true
			}
		}
	}
	return schemas, GuessFrom(task, schemas, func(id model.PredicateID) bool { return changes[id] })
}
