package invariant

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// Schemas holds the trades of a task's actions, and checks guesses against them without grounding.
type Schemas struct {
	task    *model.Task
	Actions [][]Addition // by action
}

// An Addition is an atom that an effect adds.
type Addition struct {
	Trade
	Conditions []*model.Condition // all that hold when it happens
	Quantified []model.Variable   // of the effects around it
}

// NewSchemas lists the additions of a task.
func NewSchemas(task *model.Task) *Schemas {
	s := &Schemas{task: task, Actions: make([][]Addition, len(task.Actions))}
	for i := range task.Actions {
		s.Actions[i] = Additions(&task.Actions[i])
	}
	return s
}

// Additions lists what an action adds.
func Additions(action *model.Action) (additions []Addition) {
	var visit func(effect *model.Effect, a Addition, deleted []model.Atom)
	visit = func(effect *model.Effect, a Addition, deleted []model.Atom) {
		a.Conditions = AppendConjuncts(slices.Clip(a.Conditions), &effect.Condition)
		a.Quantified, deleted = slices.Concat(a.Quantified, effect.Variables), slices.Concat(deleted, effect.Delete)
		a.Consumed = slices.DeleteFunc(slices.Clone(deleted), func(atom model.Atom) bool { return !a.needs(atom) })
		for _, a.Added = range effect.Add {
			additions = append(additions, a)
		}
		for i := range effect.Nested {
			visit(&effect.Nested[i], a, deleted)
		}
	}
	visit(&action.Effect, Addition{Conditions: AppendConjuncts(nil, &action.Precondition)}, nil)
	return additions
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

func sameAtom(a, b model.Atom) bool {
	return a.Predicate == b.Predicate && slices.Equal(a.Terms, b.Terms)
}

func (a *Addition) needs(atom model.Atom) bool {
	return slices.ContainsFunc(a.Conditions, func(c *model.Condition) bool { return c.Connective == model.Holds && sameAtom(c.Atom, atom) })
}

// guessBudget is enough for the invariants of domains that people write.
const guessBudget = 1 << 17

// Balanced returns the guesses for which each atom that an action adds is paid for by an atom of its own.
// Those are invariants unless two of the payments can be one and the same atom.
func (s *Schemas) Balanced(meter *limit.Meter) []Invariant {
	trades, changes := make([][]Trade, len(s.task.Predicates)), make([]bool, len(s.task.Predicates))
	for _, additions := range s.Actions {
		for _, a := range additions {
			if changes[a.Added.Predicate] = true; !a.needs(a.Added) {
				trades[a.Added.Predicate] = append(trades[a.Added.Predicate], a.Trade)
			}
			for _, atom := range a.Consumed {
				changes[atom.Predicate] = true
			}
		}
	}
	guesses := Guess(s.task, func(id model.PredicateID) bool { return changes[id] }, trades, guessBudget)
	return slices.DeleteFunc(guesses, func(inv Invariant) bool {
		return meter.Spend(16*len(s.Actions)) != nil || !s.pays(inv, sameAtom)
	})
}

// Proves reports whether no action can make two atoms of an invariant true where at most one was.
//
// If two additions fell into one group, so would their payments. Those both hold before the action, and
// are of different predicates, so the group would have had two atoms already.
func (s *Schemas) Proves(inv Invariant) bool {
	return s.pays(inv, func(a, b model.Atom) bool { return a.Predicate == b.Predicate })
}

// pays looks for a payment for each addition, no two of which are alike within an action.
func (s *Schemas) pays(inv Invariant, alike func(a, b model.Atom) bool) bool {
	for _, additions := range s.Actions {
		var paid []model.Atom
		for _, a := range additions {
			key, within := inv.Key(a.Added)
			if !within {
				continue
			}
			means := a.Consumed
			if a.needs(a.Added) {
				means = []model.Atom{a.Added}
			}
			i := slices.IndexFunc(means, func(atom model.Atom) bool {
				other, within := inv.Key(atom)
				return within && slices.Equal(key, other) && a.determinedBy(atom) &&
					!slices.ContainsFunc(paid, func(earlier model.Atom) bool { return alike(earlier, atom) })
			})
			if i < 0 {
				return false
			}
			paid = append(paid, means[i])
		}
	}
	return true
}

// determinedBy reports whether one instance of an atom can pay for only one instance of the addition.
func (a *Addition) determinedBy(atom model.Atom) bool {
	return !slices.ContainsFunc(a.Quantified, func(v model.Variable) bool {
		term := model.VariableTerm(v.Slot)
		return slices.Contains(a.Added.Terms, term) && !slices.Contains(atom.Terms, term)
	})
}

// Key returns the terms that say which group of an invariant an atom is in, and whether it is in any.
func (inv Invariant) Key(atom model.Atom) ([]model.Term, bool) {
	part, found := inv.Find(atom.Predicate)
	if !found {
		return nil, false
	}
	return Pick(nil, atom.Terms, inv[part].Positions), true
}
