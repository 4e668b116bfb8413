package ground

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// An invariant is a guess, after Helmert (2009), that for each choice of its parameters at most one
// of its atoms holds. Guesses come from the schemas; only checkGroups makes them knowledge.
type invariant []invariantPart // by ascending predicate

// invariantPart gives the position of each parameter in a predicate. At most one position is left
// over, and ranges over all objects.
type invariantPart struct {
	predicate model.PredicateID
	positions []int
}

// trade is an added atom, with the atoms that are certainly given up when it is added.
type trade struct {
	added    model.Atom
	consumed []model.Atom
}

// guessInvariants starts from single predicates, and extends each guess until every effect that adds
// one of its atoms consumes another.
func (l *lifted) guessInvariants(budget int) []invariant {
	trades := l.tradesByPredicate()
	var queue, balanced []invariant
	for id, p := range l.predicates {
		if !p.fluent || l.model.Predicates[id].Derived {
			continue
		}
		arity := len(l.model.Predicates[id].Parameters)
		for leftOver := range arity + 1 {
			var positions []int
			for position := range arity {
				if position != leftOver {
					positions = append(positions, position)
				}
			}
			queue = append(queue, invariant{{model.PredicateID(id), positions}})
		}
	}
	seen := map[string]bool{}
	for next := 0; next < len(queue) && budget > 0; next++ {
		guess := queue[next]
		threat, parameters := guess.unbalancedTrade(trades, &budget)
		if threat == nil {
			if len(guess) > 1 || len(guess[0].positions) < len(l.model.Predicates[guess[0].predicate].Parameters) {
				balanced = append(balanced, guess)
			}
			continue
		}
		for _, atom := range threat.consumed {
			for _, extended := range guess.extensions(atom, parameters) {
				budget -= 8 * len(extended)
				if key := extended.key(); !seen[key] {
					seen[key] = true
					queue = append(queue, extended)
				}
			}
		}
	}
	return balanced
}

func (l *lifted) tradesByPredicate() [][]trade {
	trades := make([][]trade, len(l.predicates))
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
				trades[atom.Predicate] = append(trades[atom.Predicate], trade{atom, consumed})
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

// unbalancedTrade returns a trade that adds an atom of the invariant and consumes none with the same
// parameters, and those parameters.
func (inv invariant) unbalancedTrade(trades [][]trade, budget *int) (*trade, []model.Term) {
	for _, part := range inv {
		for i := range trades[part.predicate] {
			t := &trades[part.predicate][i]
			*budget -= 1 + len(t.consumed)
			balances := func(atom model.Atom) bool {
				other, found := inv.find(atom.Predicate)
				return found && slices.EqualFunc(part.positions, inv[other].positions, func(p, q int) bool {
					return t.added.Terms[p] == atom.Terms[q]
				})
			}
			if !slices.ContainsFunc(t.consumed, balances) {
				return t, pick(nil, t.added.Terms, part.positions)
			}
		}
	}
	return nil, nil
}

// extensions returns the invariant with a part for the atom, in each way that fits the parameters.
func (inv invariant) extensions(atom model.Atom, parameters []model.Term) (extended []invariant) {
	place, found := inv.find(atom.Predicate)
	if found || len(atom.Terms) > len(parameters)+1 {
		return nil
	}
	const maxWays = 8 // repeated terms could otherwise give factorially many
	var assign func(positions []int)
	assign = func(positions []int) {
		if len(positions) == len(parameters) {
			part := invariantPart{atom.Predicate, slices.Clone(positions)}
			extended = append(extended, slices.Concat(inv[:place], invariant{part}, inv[place:]))
			return
		}
		for position, term := range atom.Terms {
			if term == parameters[len(positions)] && !slices.Contains(positions, position) && len(extended) < maxWays {
				before := len(extended)
				if assign(append(positions, position)); len(extended) == before {
					return // equal terms are interchangeable, so the other choices fail too
				}
			}
		}
	}
	assign(nil)
	return extended
}

func (inv invariant) find(predicate model.PredicateID) (int, bool) {
	return slices.BinarySearchFunc(inv, predicate, func(part invariantPart, id model.PredicateID) int {
		return cmp.Compare(part.predicate, id)
	})
}

// key is the same for invariants that differ only in the order of their parameters.
func (inv invariant) key() string {
	var key []byte
	order := slices.Sorted(slices.Values(inv[0].positions))
	key = binary.AppendUvarint(key, uint64(len(order)))
	for _, part := range inv {
		key = binary.AppendUvarint(key, uint64(part.predicate))
		for _, position := range order {
			key = binary.AppendUvarint(key, uint64(part.positions[slices.Index(inv[0].positions, position)]))
		}
	}
	return string(key)
}

// pick appends the items at the given positions.
func pick[T any](list, items []T, positions []int) []T {
	for _, position := range positions {
		list = append(list, items[position])
	}
	return list
}
