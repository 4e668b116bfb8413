package ground

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// guessInvariants returns guesses. Only adoptGroups makes them knowledge.
func (l *lifted) guessInvariants(budget int) []invariant.Invariant {
	return invariant.Guess(l.model, func(id model.PredicateID) bool { return l.predicates[id].fluent }, l.tradesByPredicate(), budget)
}

func (l *lifted) tradesByPredicate() [][]invariant.Trade {
	trades := make([][]invariant.Trade, len(l.predicates))
	for _, s := range l.schemas {
		if s.instances.Len() == 0 {
			continue
		}
		for i, effect := range s.effects {
			needs := func(atom model.Atom) bool { return s.precondition.needs(atom) || effect.condition.needs(atom) }
			deleted := effect.Delete
			if i > 0 {
				deleted = slices.Concat(deleted, s.effects[0].Delete)
			}
			consumed, _ := split(deleted, needs)
			_, added := split(effect.Add, needs)
			for _, atom := range added {
				trades[atom.Predicate] = append(trades[atom.Predicate], invariant.Trade{Added: atom, Consumed: consumed})
			}
		}
	}
	return trades
}

func split[T any](items []T, test func(T) bool) (passed, failed []T) {
	for _, item := range items {
		if test(item) {
			passed = append(passed, item)
		} else {
			failed = append(failed, item)
		}
	}
	return passed, failed
}

// needs reports whether the atom is a conjunct of f.
func (f *formula) needs(atom model.Atom) bool {
	if f.kind == literal {
		return !f.negated && f.atom.Predicate == atom.Predicate && slices.Equal(f.atom.Terms, atom.Terms)
	}
	for i := 0; f.kind == conjunction && i < len(f.parts); i++ {
		if f.parts[i].needs(atom) {
			return true
		}
	}
	return false
}
