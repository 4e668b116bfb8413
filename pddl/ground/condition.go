package ground

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/datalog"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// endOfAlternative ends each alternative of a disjunction on the instantiator's stack.
const endOfAlternative = NoFact

// conjoin pushes facts that together mean f under the current binding. It returns false if f can
// never hold, and then leaves the stack for the caller to cut back.
func (in *instantiator) conjoin(f *formula) bool {
	switch f.kind {
	case equality:
		return f.negated != (f.atom.Terms[0].Value(in.binding) == f.atom.Terms[1].Value(in.binding))
	case literal:
		number, first := in.find(&f.atom), in.firstFact[f.atom.Predicate]
		if number < 0 || first == NoFact {
			return f.negated == (number < 0)
		}
		fact := first + Fact(number)
		if f.negated {
			fact = in.task.opposite[fact]
		}
		in.stack = append(in.stack, fact)
		return true
	case conjunction, disjunction:
		if f.shared {
			i := in.recall(f)
			in.stack = append(in.stack, f.groundings.facts.At(i)...)
			return f.groundings.possible[i]
		}
		return in.conjoinJunction(f)
	}
	panic("a condition of no known kind")
}

// conjoinJunction is conjoin for a conjunction or a disjunction, with variables or without.
func (in *instantiator) conjoinJunction(f *formula) bool {
	if f.kind == disjunction {
		return in.conjoinDisjunction(f)
	}
	return !in.anyPart(f, in.conjoin, false)
}

// anyPart calls push for each part of f under each binding that matters, until that gives the sought answer.
func (in *instantiator) anyPart(f *formula, push func(*formula) bool, sought bool) (found bool) {
	search := func() (goOn bool) {
		for i := 0; i < len(f.parts) && !found; i++ {
			found = push(&f.parts[i]) == sought
		}
		return !found
	}
	if f.isQuantifier() {
		in.bindingsThatMatter(f).Each(in.binding, search)
	} else {
		search()
	}
	return found
}

// conjoinDisjunction pushes a derived fact for f, unless fewer than two alternatives remain.
func (in *instantiator) conjoinDisjunction(f *formula) bool {
	mark := len(in.stack)
	if in.anyPart(f, in.disjoin, true) {
		in.stack = in.stack[:mark]
		return true
	}
	alternatives := in.stack[mark:]
	if len(alternatives) == 0 {
		return false
	}
	switch named := in.conjunctions[alternatives[0]]; {
	case slices.Index(alternatives, endOfAlternative) < len(alternatives)-1:
		in.stack = append(in.stack[:mark], in.derivedFact(alternatives))
	case len(alternatives) == 2 && named != nil: // plain facts tell the analyses more
		in.stack = append(in.stack[:mark], named...)
	default:
		in.stack = in.stack[:len(in.stack)-1]
	}
	return true
}

// derivedFact returns the fact that holds when one of some alternatives does.
func (in *instantiator) derivedFact(alternatives []Fact) Fact {
	t, first := in.task, in.task.numFacts-Fact(in.disjunctions.Len())
	head := first + Fact(in.disjunctions.Insert(alternatives))
	if head == t.numFacts {
		t.numFacts++
		t.atomOf = append(t.atomOf, noAtom)
		in.addRules(head, alternatives)
	}
	return head
}

// disjoin pushes the alternatives of f that can hold. It stops and returns true if one always does.
func (in *instantiator) disjoin(f *formula) (always bool) {
	if f.kind == disjunction && !f.shared {
		return in.anyPart(f, in.disjoin, true)
	}
	mark := len(in.stack)
	if !in.conjoinAlternative(f) {
		in.stack = in.stack[:mark]
		return false
	}
	in.stack = append(in.stack[:mark+len(sortedSet(in.stack[mark:]))], endOfAlternative)
	return len(in.stack) == mark+1
}

func (in *instantiator) addRules(head Fact, alternatives []Fact) {
	for len(alternatives) > 0 {
		end := slices.Index(alternatives, endOfAlternative)
		in.task.heads = append(in.task.heads, head)
		in.task.bodies.Append(alternatives[:end])
		alternatives = alternatives[end+1:]
	}
}

// bindingsThatMatter returns the bindings of a quantifier that may be witnesses, for an existential
// one, or counterexamples, for a universal one.
func (in *instantiator) bindingsThatMatter(f *formula) *datalog.Query {
	if f.bindings == nil {
		var body formula // guards nothing
		if len(f.parts) == 1 {
			body = f.parts[0]
		}
		f.bindings = in.guardedQuery(f.variables, &body, f.kind.dual())
	}
	return f.bindings
}

// guardedQuery returns at least the bindings under which a conjunction can be true, or a
// disjunction false. Joining on the literals spares a walk through the product of the types.
func (in *instantiator) guardedQuery(variables []model.Variable, f *formula, kind formulaKind) *datalog.Query {
	body := datalog.Body{Variables: variables}
	in.guard(&body, f, kind, nil)
	query := in.program.NewQuery(body)
	return &query
}

// guard adds to a body the literals of f that read its variables. Inner quantifiers have such literals
// too, where their own variables, the hidden ones, may have any value.
func (in *instantiator) guard(body *datalog.Body, f *formula, kind formulaKind, hidden []model.Variable) {
	for _, member := range f.members(kind) {
		switch negated := member.negated != (kind == disjunction); {
		case member.reads(body.Variables) == nil:
		case member.inner && member.kind != kind && len(member.parts) == 1:
			in.guard(body, &member.parts[0], kind, slices.Concat(hidden, member.variables))
		case member.reads(hidden) == nil:
			in.require(body, &member, negated)
		case member.kind == literal && !negated:
			terms := model.Terms(hidden)
			body.Present = append(body.Present, in.program.Shadow(in.atomOf(member.atom), func(t model.Term) bool { return !slices.Contains(terms, t) }))
		}
	}
}
