package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// A need is a condition that must have a truth value, or else a cost that must be defined.
type need struct {
	condition *model.Condition
	want      bool
	cost      *model.Cost

	binding []model.ObjectID
	free    []model.Variable // variables that it reads and that may be Unbound: any value will do
}

func unboundSlots(count int) []model.ObjectID {
	return slices.Repeat([]model.ObjectID{model.Unbound}, count)
}

func groundTerms(terms []model.Term, binding []model.ObjectID) []model.ObjectID {
	objects := make([]model.ObjectID, len(terms))
	for i, term := range terms {
		objects[i] = term.Value(binding)
	}
	return objects
}

func (n need) isGround() bool {
	return !slices.ContainsFunc(n.free, func(v model.Variable) bool { return n.binding[v.Slot] == model.Unbound })
}

// isAtom reports whether the need is for one particular atom to be true.
func (n need) isAtom() bool {
	return n.cost == nil && n.want && n.condition.Connective == model.Holds && n.isGround()
}

// part returns what the need asks of one operand of its condition.
func (n need) part(i int) need {
	if c := n.condition.Connective; c == model.Not || c == model.Imply && i == 0 {
		n.want = !n.want
	}
	n.condition = &n.condition.Parts[i]
	return n
}

// needsAll reports whether every operand must be met, for every value of the quantified variables,
// rather than just one.
func (n need) needsAll() bool {
	switch n.condition.Connective {
	case model.And, model.ForAll:
		return n.want
	case model.Not:
		return true
	}
	return !n.want
}

func (e *explainer) outOfWork(work int) bool { return e.meter.Spend(work) != nil }

// forSome tries each value of those variables that are unbound until found says yes, and leaves them
// unbound again. When the work is used up it says no.
func (e *explainer) forSome(variables []model.Variable, binding []model.ObjectID, found func() bool) bool {
	for len(variables) > 0 && binding[variables[0].Slot] != model.Unbound {
		variables = variables[1:]
	}
	if len(variables) == 0 {
		return found()
	}
	v := variables[0]
	defer func() { binding[v.Slot] = model.Unbound }()
	for _, object := range e.task.Types[v.Type].Members {
		if binding[v.Slot] = object; e.outOfWork(2) {
			return false
		}
		if e.forSome(variables[1:], binding, found) {
			return true
		}
	}
	return false
}

// possible is false only if a need is certainly never met. In doubt, and so when the work is used
// up, it is true.
func (e *explainer) possible(n need) bool {
	return e.forSome(n.free, n.binding, func() bool { return e.possibleWhenBound(n) }) || e.meter.Err() != nil
}

func (e *explainer) possibleWhenBound(n need) bool {
	c := n.condition
	switch {
	case e.outOfWork(8):
		return true
	case n.cost != nil:
		return e.lists(e.task.Functions[n.cost.Function].Arguments, groundTerms(n.cost.Terms, n.binding)) || e.meter.Err() != nil
	case c.Connective == model.Equal:
		return (c.Atom.Terms[0].Value(n.binding) == c.Atom.Terms[1].Value(n.binding)) == n.want
	case c.Connective == model.Holds && n.want:
		return e.reachable(c.Atom.Predicate, groundTerms(c.Atom.Terms, n.binding))
	case c.Connective == model.Holds:
		return !e.staysTrue(n)
	}
	all := n.needsAll()
	decided := e.forSome(c.Variables, n.binding, func() bool {
		for i := range c.Parts {
			if e.possibleWhenBound(n.part(i)) != all {
				return true
			}
		}
		return false
	})
	return decided != all || e.meter.Err() != nil
}

// staysTrue reports whether an atom is true initially and no effect deletes it.
func (e *explainer) staysTrue(n need) bool {
	atom := n.condition.Atom
	arguments := groundTerms(atom.Terms, n.binding)
	return e.reachable(atom.Predicate, arguments) && !e.anyFits(e.breakers, n) &&
		e.lists(e.task.Predicates[atom.Predicate].Initial, arguments)
}

func (e *explainer) lists(tuples model.Tuples, arguments []model.ObjectID) bool {
	for i := 0; i < tuples.Count && !e.outOfWork(1); i++ {
		if slices.Equal(tuples.At(i), arguments) {
			return true
		}
	}
	return false
}

// blame narrows an impossible need down to the smallest part that is at fault. The result has a
// binding of its own.
func (e *explainer) blame(n need) need {
	n.binding = slices.Clone(n.binding)
	if n.cost != nil || len(n.condition.Parts) == 0 || !n.isGround() {
		return n
	}
	if !n.needsAll() {
		if alternative, found := e.soleAlternative(n); found {
			return e.blame(alternative)
		}
		return n
	}
	culprit := n
	e.forSome(n.condition.Variables, n.binding, func() bool {
		for i := range n.condition.Parts {
			if !e.possibleWhenBound(n.part(i)) {
				culprit = e.blame(n.part(i))
				return true
			}
		}
		return false
	})
	return culprit
}

// soleAlternative returns the one operand of a disjunction that no static fact rules out, such as
// the second in "(imply (guest ann) (fed ann))".
func (e *explainer) soleAlternative(n need) (need, bool) {
	if len(n.condition.Variables) > 0 {
		return n, false
	}
	var left []need
	for i := range n.condition.Parts {
		if !e.isStatic(n.part(i)) || e.possible(n.part(i)) {
			left = append(left, n.part(i))
		}
	}
	if len(left) != 1 {
		return n, false
	}
	return left[0], true
}

// isStatic reports whether nothing that a need reads ever changes.
func (e *explainer) isStatic(n need) bool {
	if n.cost != nil || e.outOfWork(2) {
		return true
	}
	if n.condition.Connective == model.Holds {
		predicate := n.condition.Atom.Predicate
		return len(e.makers[predicate])+len(e.breakers[predicate]) == 0
	}
	for i := range n.condition.Parts {
		if !e.isStatic(n.part(i)) {
			return false
		}
	}
	return true
}
