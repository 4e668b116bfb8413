package lint

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// Bounds on the work. A larger domain or initial state was written by a program, which seldom forgets a detail.
const (
	mostAtoms        = 1500   // in the actions
	mostInitialAtoms = 20_000 // of one invariant
	guessBudget      = 1 << 13
)

// nearInvariants looks for atoms that were meant as the values of one variable, such as the place of a van: an
// invariant that would hold but for one missing delete, or but for one initial atom.
type nearInvariants struct {
	task    *model.Task
	meter   *limit.Meter
	actions []normal.Action
	schemas []invariant.Schema
	guesses []invariant.Invariant
}

// brokenInvariants passes over the actions that are blamed already.
func brokenInvariants(meter *limit.Meter, task *model.Task, blamed []Mistake) []Mistake {
	n := nearInvariants{task: task, meter: meter, actions: normal.Of(task).Actions}
	size := 0
	for _, action := range n.actions {
		for _, e := range action.Effects {
			size += len(action.Precondition.Parts) + len(e.Condition.Parts) + len(e.Add) + len(e.Delete) + 1
		}
	}
	if size > mostAtoms {
		return nil
	}
	for i := range n.actions {
		n.schemas = append(n.schemas, invariant.SchemaOf(&n.actions[i]))
	}
	trades, fluent := invariant.Trades(task, n.schemas), normal.Fluents(task)
	n.guesses = invariant.Guess(task, func(id model.PredicateID) bool { return fluent[id] }, trades, guessBudget)
	for _, adding := range trades {
		n.guesses = appendCoordinates(n.guesses, adding)
	}
	missing := slices.DeleteFunc(n.missingDeletes(), func(m Mistake) bool {
		return slices.ContainsFunc(blamed, func(other Mistake) bool { return other.Action == m.Action })
	})
	return append(missing, n.doubledValues()...)
}

// appendCoordinates appends a guess that invariant.Guess never makes, as its value spans several arguments: that of
// a predicate like (at ?robot ?x ?y), if all the trades that add it give up another of its atoms and name no object.
func appendCoordinates(guesses []invariant.Invariant, trades []invariant.Trade) []invariant.Invariant {
	if len(trades) == 0 {
		return guesses
	}
	part, arity := invariant.Part{Predicate: trades[0].Added.Predicate}, len(trades[0].Added.Terms)
	for position := range arity {
		part.Positions = append(part.Positions, position)
	}
	for _, t := range trades {
		i := slices.IndexFunc(t.Consumed, func(atom model.Atom) bool { return atom.Predicate == part.Predicate })
		if i < 0 || slices.ContainsFunc(t.Added.Terms, func(term model.Term) bool { return !term.IsVariable() }) {
			return guesses
		}
		part.Positions = slices.DeleteFunc(part.Positions, func(position int) bool { return t.Added.Terms[position] != t.Consumed[i].Terms[position] })
	}
	if arity-len(part.Positions) < 2 {
		return guesses
	}
	return append(guesses, invariant.Invariant{part})
}

// A repair makes an addition consume an atom that it only needs.
type repair struct {
	action, addition int
	kept             model.Atom
}

// missingDeletes tries together the repairs that trade one predicate for another, since two actions often share a
// mistake. It blames each action once.
func (n *nearInvariants) missingDeletes() (mistakes []Mistake) {
	const mostGroups = 24
	groups := n.repairs()
	for _, repairs := range groups[:min(len(groups), mostGroups)] {
		repaired := slices.Clone(n.schemas)
		for _, r := range repairs {
			additions := slices.Clone(repaired[r.action].Additions)
			additions[r.addition].Consumed = append(slices.Clip(additions[r.addition].Consumed), r.kept)
			repaired[r.action].Additions = additions
		}
		seed, trades := repairs[0].kept.Predicate, invariant.Trades(n.task, repaired)
		guesses := invariant.Guess(n.task, func(id model.PredicateID) bool { return id == seed }, trades, guessBudget/16)
		for _, inv := range appendCoordinates(guesses, trades[seed]) {
			needed := slices.DeleteFunc(slices.Clone(repairs), func(r repair) bool {
				a := &n.schemas[r.action].Additions[r.addition]
				return !inv.ShareGroup(a.Added, r.kept) || a.IsBalanced(inv) || slices.ContainsFunc(mistakes, func(m Mistake) bool { return m.Action == r.action })
			})
			if len(needed) == 0 || n.isMeantToHoldTwo(inv) || inv.TwoInAGroup(n.meter, n.task, n.initial) != nil {
				continue
			}
			for _, r := range slices.CompactFunc(needed, func(a, b repair) bool { return a.action == b.action }) {
				action := &n.actions[r.action]
				added, kept := formatAtom(n.task, action, n.schemas[r.action].Additions[r.addition].Added), formatAtom(n.task, action, r.kept)
				message := fmt.Sprintf(`the action %s adds %s but does not delete %s, so both hold afterwards; is "(not %[3]s)" missing?`, text.Quote(action.Name), added, kept)
				mistakes = append(mistakes, Mistake{message, InAdd, r.action, added})
			}
		}
	}
	return mistakes
}

func (n *nearInvariants) initial(id model.PredicateID) model.Tuples {
	return n.task.Predicates[id].Initial
}

// repairs returns those that close a cycle of trades, as taking and putting down do, grouped by their two predicates.
func (n *nearInvariants) repairs() (groups [][]repair) {
	groupOf := map[[2]model.PredicateID]int{}
	leadsTo := n.tradeClosure()
	for i, schema := range n.schemas {
		for j, a := range schema.Additions {
			for _, kept := range a.Needed {
				pair := [2]model.PredicateID{a.Added.Predicate, kept.Predicate}
				if a.Needs(a.Added) || !leadsTo(pair[0])[pair[1]] || mayDelete(&n.actions[i], kept) || isSpreading(&n.actions[i], &a, kept) {
					continue
				}
				if _, known := groupOf[pair]; !known {
					groupOf[pair], groups = len(groups), append(groups, nil)
				}
				groups[groupOf[pair]] = append(groups[groupOf[pair]], repair{i, j, kept})
			}
		}
	}
	return groups
}

// tradeClosure returns a function that gives a predicate and all that it is traded for, directly or not.
func (n *nearInvariants) tradeClosure() func(model.PredicateID) map[model.PredicateID]bool {
	tradedFor, closures := map[model.PredicateID][]model.PredicateID{}, map[model.PredicateID]map[model.PredicateID]bool{}
	for _, schema := range n.schemas {
		for _, a := range schema.Additions {
			for _, atom := range a.Consumed {
				tradedFor[atom.Predicate] = append(tradedFor[atom.Predicate], a.Added.Predicate)
			}
		}
	}
	return func(start model.PredicateID) map[model.PredicateID]bool {
		if closures[start] == nil {
			reached := map[model.PredicateID]bool{}
			for pending := []model.PredicateID{start}; len(pending) > 0; pending = pending[1:] {
				if !reached[pending[0]] {
					reached[pending[0]], pending = true, append(pending, tradedFor[pending[0]]...)
				}
			}
			closures[start] = reached
		}
		return closures[start]
	}
}

// mayDelete also counts any conditional or universal delete of the atom's predicate, which may well be meant for it.
func mayDelete(action *normal.Action, atom model.Atom) bool {
	return slices.ContainsFunc(action.Effects, func(e normal.Effect) bool {
		return slices.ContainsFunc(e.Delete, func(deleted model.Atom) bool {
			return same(deleted, atom) || !e.Always() && deleted.Predicate == atom.Predicate
		})
	})
}

// isSpreading tells a property that passes from one object to another, such as being served in turn, from a move.
// The new object must lack it, or gives up something for it while nothing happens to the old one.
func isSpreading(action *normal.Action, a *invariant.Addition, kept model.Atom) bool {
	if kept.Predicate != a.Added.Predicate {
		return false
	}
	// mentions reports whether an atom has a term that is in one atom and not in another.
	mentions := func(in, notIn model.Atom) func(model.Atom) bool {
		return func(atom model.Atom) bool {
			return slices.ContainsFunc(atom.Terms, func(t model.Term) bool { return slices.Contains(in.Terms, t) && !slices.Contains(notIn.Terms, t) })
		}
	}
	changesOld := slices.ContainsFunc(action.Effects, func(e normal.Effect) bool {
		return slices.ContainsFunc(slices.Concat(e.Add, e.Delete), mentions(kept, a.Added))
	})
	return !changesOld && slices.ContainsFunc(a.Consumed, mentions(a.Added, kept)) ||
		slices.ContainsFunc(a.Conditions, func(f normal.Formula) bool { return f.Kind == normal.Holds && f.Negated && same(f.Atom, a.Added) })
}

// isMeantToHoldTwo reports whether an action or the goal asks for two atoms of one group at once.
func (n *nearInvariants) isMeantToHoldTwo(inv invariant.Invariant) bool {
	for _, schema := range n.schemas {
		for _, a := range schema.Additions {
			for i, atom := range a.Needed {
				if slices.ContainsFunc(a.Needed[:i], func(other model.Atom) bool { return !same(atom, other) && inv.ShareGroup(atom, other) }) {
					return true
				}
			}
		}
	}
	goals, isUniversal := map[model.PredicateID]model.Tuples{}, false
	for _, part := range normal.Of(n.task).Goal.Conjuncts() {
		part.Walk(func(f *normal.Formula) {
			if _, isMember := inv.Find(f.Atom.Predicate); f.Kind != normal.Holds || f.Negated || !isMember {
				return
			}
			if key, _ := inv.Key(f.Atom); part.Kind == normal.ForAll {
				isUniversal = isUniversal || !slices.ContainsFunc(key, model.Term.IsVariable) && slices.ContainsFunc(f.Atom.Terms, model.Term.IsVariable)
			} else if part.Kind == normal.Holds {
				tuples := goals[f.Atom.Predicate]
				for _, term := range f.Atom.Terms {
					tuples.Objects = append(tuples.Objects, term.Value(nil))
				}
				tuples.Count++
				goals[f.Atom.Predicate] = tuples
			}
		})
	}
	return isUniversal || inv.TwoInAGroup(n.meter, n.task, func(id model.PredicateID) model.Tuples { return goals[id] }) != nil
}

// doubledValues finds an invariant that the actions keep, and the initial state nearly does.
func (n *nearInvariants) doubledValues() (mistakes []Mistake) {
	for _, inv := range n.guesses {
		if !n.nearlyHoldsInitially(inv) {
			continue
		}
		two := inv.TwoInAGroup(n.meter, n.task, n.initial)
		if two == nil || n.areTokens(inv, two) || !inv.IsKeptBy(n.meter, n.schemas) || n.isMeantToHoldTwo(inv) {
			continue
		}
		name := func(atom model.Literal) string {
			return n.task.Call(n.task.Predicates[atom.Predicate].Name, atom.Arguments)
		}
		if !slices.ContainsFunc(mistakes, func(m Mistake) bool { return m.Atom == name(two[1]) || m.Atom == name(two[0]) }) {
			mistakes = append(mistakes, Mistake{Place: InInit, Atom: name(two[1]), Message: fmt.Sprintf(
				"the initial state has both %s and %s, but the actions treat these as alternatives: they add one only in place of another", name(two[0]), name(two[1]))})
		}
	}
	return mistakes
}

// nearlyHoldsInitially reports whether some initial atoms, but few, share their group with an earlier one.
func (n *nearInvariants) nearlyHoldsInitially(inv invariant.Invariant) bool {
	total := 0
	for _, part := range inv {
		total += n.initial(part.Predicate).Count
	}
	if total > mostInitialAtoms {
		return false
	}
	few, excess := max(1, total/4), 0
	var key []model.ObjectID
	groups := packed.NewTable[model.ObjectID](len(inv[0].Positions), max(len(n.task.Objects), 1))
	for _, part := range inv {
		atoms := n.initial(part.Predicate)
		for i := 0; i < atoms.Count && excess <= few && n.meter.Spend(16) == nil; i++ {
			key = invariant.Pick(key[:0], atoms.At(i), part.Positions)
			if _, isNew := groups.Insert(key); !isNew {
				excess++
			}
		}
	}
	return excess > 0 && excess <= few
}

// areTokens reports whether two atoms of a group are more likely two of a kind, such as two free hands: they belong
// to a finer invariant, or are a supply that is only used up.
func (n *nearInvariants) areTokens(inv invariant.Invariant, two []model.Literal) bool {
	isAdded := func(id model.PredicateID) bool {
		return slices.ContainsFunc(n.schemas, func(s invariant.Schema) bool {
			return slices.ContainsFunc(s.Additions, func(a invariant.Addition) bool { return a.Added.Predicate == id && !a.Needs(a.Added) })
		})
	}
	if !isAdded(two[0].Predicate) && !isAdded(two[1].Predicate) {
		return true
	}
	return slices.ContainsFunc(n.guesses, func(finer invariant.Invariant) bool {
		_, hasFirst := finer.Find(two[0].Predicate)
		_, hasSecond := finer.Find(two[1].Predicate)
		return hasFirst && hasSecond && len(finer[0].Positions) > len(inv[0].Positions)
	})
}
