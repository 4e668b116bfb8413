package invariant

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// Proved returns the invariants that hold in every reachable state of a task.
func Proved(meter *limit.Meter, task *model.Task) []Invariant {
	schemas, guesses := Read(task)
	initial := func(id model.PredicateID) model.Tuples { return task.Predicates[id].Initial }
	return slices.DeleteFunc(guesses, func(inv Invariant) bool {
		return !inv.IsKeptBy(meter, schemas) || inv.TwoInAGroup(meter, task, initial) != nil || meter.Err() != nil
	})
}

// TwoInAGroup returns two of the given atoms that lie in one group of the invariant, or nil.
func (inv Invariant) TwoInAGroup(meter *limit.Meter, task *model.Task, atomsOf func(model.PredicateID) model.Tuples) []model.Literal {
	var holders []model.Literal // by group
	var key []model.ObjectID
	keys := packed.NewTable[model.ObjectID](len(inv[0].Positions), len(task.Objects))
	for _, part := range inv {
		atoms := atomsOf(part.Predicate)
		for i := 0; i < atoms.Count && meter.Spend(16) == nil; i++ {
			atom := model.Literal{Predicate: part.Predicate, Arguments: atoms.At(i), True: true}
			key = Pick(key[:0], atom.Arguments, part.Positions)
			if group, isNew := keys.Insert(key); isNew {
				holders = append(holders, atom)
			} else if first := holders[group]; first.Predicate != atom.Predicate || !slices.Equal(first.Arguments, atom.Arguments) {
				return []model.Literal{first, atom}
			}
		}
	}
	return nil
}
