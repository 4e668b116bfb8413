// Package invariant guesses, from the action schemas, which atoms exclude each other.
package invariant

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// An Invariant is a guess, after Helmert (2009), that for each choice of its parameters at most one
// of its atoms holds. It is for the caller to prove.
type Invariant []Part // by ascending predicate

// Part gives the position of each parameter in a predicate. The positions that are left over range over all
// objects. Guess leaves at most one.
type Part struct {
	Predicate model.PredicateID
	Positions []int
}

// Trade is an added atom, with the atoms that are certainly given up when it is added.
type Trade struct {
	Added    model.Atom
	Consumed []model.Atom
}

// Guess starts from single predicates, and extends each guess until every effect that adds
// one of its atoms consumes another. It looks only at the predicates that effects change. The trades are
// listed by the predicate that they add.
func Guess(task *model.Task, changes func(model.PredicateID) bool, trades [][]Trade, budget int) []Invariant {
	var queue, balanced []Invariant
	for id, p := range task.Predicates {
		if !changes(model.PredicateID(id)) || p.Derived {
			continue
		}
		arity := len(p.Parameters)
		for leftOver := range arity + 1 {
			var positions []int
			for position := range arity {
				if position != leftOver {
					positions = append(positions, position)
				}
			}
			queue = append(queue, Invariant{{model.PredicateID(id), positions}})
		}
	}
	seen := map[string]bool{}
	for next := 0; next < len(queue) && budget > 0; next++ {
		guess := queue[next]
		threat, parameters := guess.unbalancedTrade(trades, &budget)
		if threat == nil {
			if len(guess) > 1 || len(guess[0].Positions) < len(task.Predicates[guess[0].Predicate].Parameters) {
				balanced = append(balanced, guess)
			}
			continue
		}
		for _, atom := range threat.Consumed {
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

// unbalancedTrade returns a trade that adds an atom of the invariant and consumes none with the same
// parameters, and those parameters.
func (inv Invariant) unbalancedTrade(trades [][]Trade, budget *int) (*Trade, []model.Term) {
	for _, part := range inv {
		for i := range trades[part.Predicate] {
			t := &trades[part.Predicate][i]
			*budget -= 1 + len(t.Consumed)
			balances := func(atom model.Atom) bool {
				other, found := inv.Find(atom.Predicate)
				return found && slices.EqualFunc(part.Positions, inv[other].Positions, func(p, q int) bool {
					return t.Added.Terms[p] == atom.Terms[q]
				})
			}
			if !slices.ContainsFunc(t.Consumed, balances) {
				return t, Pick(nil, t.Added.Terms, part.Positions)
			}
		}
	}
	return nil, nil
}

// extensions returns the invariant with a part for the atom, in each way that fits the parameters.
func (inv Invariant) extensions(atom model.Atom, parameters []model.Term) (extended []Invariant) {
	place, found := inv.Find(atom.Predicate)
	if found || len(atom.Terms) > len(parameters)+1 {
		return nil
	}
	const maxWays = 8 // repeated terms could otherwise give factorially many
	var assign func(positions []int)
	assign = func(positions []int) {
		if len(positions) == len(parameters) {
			part := Part{atom.Predicate, slices.Clone(positions)}
			extended = append(extended, slices.Concat(inv[:place], Invariant{part}, inv[place:]))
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

// Find returns the place of a predicate's part, and whether there is one.
func (inv Invariant) Find(predicate model.PredicateID) (int, bool) {
	return slices.BinarySearchFunc(inv, predicate, func(part Part, id model.PredicateID) int {
		return cmp.Compare(part.Predicate, id)
	})
}

// key is the same for invariants that differ only in the order of their parameters.
func (inv Invariant) key() string {
	var key []byte
	order := slices.Sorted(slices.Values(inv[0].Positions))
	key = binary.AppendUvarint(key, uint64(len(order)))
	for _, part := range inv {
		key = binary.AppendUvarint(key, uint64(part.Predicate))
		for _, position := range order {
			key = binary.AppendUvarint(key, uint64(part.Positions[slices.Index(inv[0].Positions, position)]))
		}
	}
	return string(key)
}

// Pick appends the items at the given positions.
func Pick[T any](list, items []T, positions []int) []T {
	for _, position := range positions {
		list = append(list, items[position])
	}
	return list
}
