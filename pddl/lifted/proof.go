package lifted

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// This file holds the parts of a proof by induction that depend on how tasks and states are kept here.

// respects is the base case: the state holds at most one atom of each group.
func (s *State) respects(guess invariant.Invariant) bool {
	occupied := packed.NewTable[Object](len(guess[0].Positions), s.task.NumObjects())
	for _, part := range guess {
		r := &s.relations[part.Predicate]
		for row, atom := range r.atoms {
			if !s.atoms[atom].holds {
				continue
			}
			s.tuple = invariant.Pick(s.tuple[:0], r.arguments.At(row), part.Positions)
			if _, isNew := occupied.Insert(s.tuple); !isNew || s.meter.Spend(atomWork) != nil {
				return false
			}
		}
	}
	return true
}

// forProof returns what the step of the induction needs to know of the schema.
func (s *Schema) forProof() invariant.Schema {
	proof := invariant.Schema{Slots: len(s.domains), Disjoint: s.disjoint}
	for i := range s.Effects {
		e := &s.Effects[i]
		context := invariant.Context{
			Needed:     modelAtoms(s.Precondition.Present, e.Condition.Present),
			Deleted:    modelAtoms(e.Delete),
			Distinct:   slices.Concat(s.Precondition.distinct, e.Condition.distinct),
			Quantified: e.Condition.Variables,
		}
		if i > 0 {
			context.Deleted = modelAtoms(e.Delete, s.Effects[0].Delete)
		}
		proof.Additions = context.AppendAdditions(proof.Additions, modelAtoms(e.Add))
	}
	return proof
}

func modelAtoms(lists ...[]Pattern) (atoms []model.Atom) {
	for _, patterns := range lists {
		for _, p := range patterns {
			atoms = append(atoms, model.Atom{Predicate: p.predicate, Terms: p.terms})
		}
	}
	return atoms
}

func (s *Schema) disjoint(slot int, other Term) bool {
	if !other.IsVariable() {
		return !s.domains[slot].Has(other.Value(nil))
	}
	return !slices.ContainsFunc(s.domains[slot].members, s.domains[other.Slot()].Has)
}
