package explain

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// This file finds signs that the mistake is something other than a forgotten fact.

// hints points at an initial fact that may have been meant as one of the missing ones.
func (r *relaxation) hints(facts []fact) []string {
	for _, f := range facts {
		if twin := f.table.twinOf(f.arguments()); twin != nil && f.table.kind != ofNegations {
			return []string{"the initial state has only " + r.task.Call(f.table.name, twin) + ", with the arguments the other way round"}
		}
	}
	return nil
}

// caveats warns of a repair that only covers up a mistake in the domain.
func (r *relaxation) caveats(facts []fact) []string {
	for _, f := range facts {
		if f.table.kind == ofNegations {
			continue
		}
		if !r.isWellTyped(f.table, f.arguments()) {
			return []string{fmt.Sprintf("but %s does not fit the types of %s, so the mistake is more likely in what asks for it", r.task.Call(f.table.name, f.arguments()), text.Quote(f.table.name))}
		}
		if _, isCount := r.currentCount(f); isCount {
			continue
		}
		if rival := r.rivalOf(f); rival != "" {
			return []string{fmt.Sprintf("but the actions keep %s apart from %s, which holds initially, so the mistake is more likely in them", r.name(f), rival)}
		}
		if t := f.table; t.kind == ofAtoms && t.initial == 0 && len(t.achievers) == 0 && !t.isStatic() {
			return []string{fmt.Sprintf("but %s deletes %s facts and no action adds one, so an effect may be missing instead",
				text.Quote(t.opposite.achievers[0].action.Name), text.Quote(t.name))}
		}
	}
	return nil
}

// rivalOf names an initial atom that is in a mutex group with a fact, or returns "".
func (r *relaxation) rivalOf(f fact) string {
	if f.table.kind != ofAtoms {
		return ""
	}
	for _, inv := range r.invariants {
		own, found := inv.Find(model.PredicateID(f.table.id))
		if !found || r.groupsOf(inv) == nil {
			continue
		}
		key := invariant.Pick(nil, f.arguments(), inv[own].Positions)
		for _, part := range inv {
			t := r.atoms[part.Predicate]
			for row := range t.initial {
				if other := t.reached.At(row); slices.Equal(key, invariant.Pick(nil, other, part.Positions)) {
					return r.task.Call(t.name, other)
				}
			}
		}
	}
	return ""
}
