package ground

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// groundings remembers what a shared quantifier means for each binding of its free variables.
type groundings struct {
	bindings packed.Table[model.ObjectID]
	facts    packed.Lists[Fact] // by binding: a conjunction
	possible []bool             // by binding: it can hold
	names    []Fact             // by binding: a derived fact for the conjunction, or NoFact until one is needed
}

// recall returns the number of the current binding in f.groundings, and grounds f if that is new.
func (in *instantiator) recall(f *formula) int {
	if f.groundings == nil {
		f.groundings = &groundings{bindings: packed.NewTable[model.ObjectID](len(f.freeVariables()), len(in.model.Objects))}
	}
	g := f.groundings
	i, isNew := g.bindings.Insert(in.program.Instantiate(f.freeVariables(), in.binding))
	if !isNew {
		return i
	}
	mark := len(in.stack)
	possible := in.conjoinJunction(f)
	if !possible {
		in.stack = in.stack[:mark]
	}
	// Repeats would multiply from one quantifier to the next. Without any, goals keep their order.
	facts := in.stack[mark:]
	if in.stack = append(in.stack, facts...); len(sortedSet(in.stack[mark+len(facts):])) < len(facts) {
		facts = sortedSet(facts)
	}
	g.facts.Append(facts)
	g.possible, g.names = append(g.possible, possible), append(g.names, NoFact)
	in.stack = in.stack[:mark]
	return i
}

// longestRepeated is the length up to which a conjunction is copied into each disjunction that holds it.
// A longer one is worth a derived fact.
const longestRepeated = 8

// conjoinAlternative is conjoin for one alternative of a disjunction.
func (in *instantiator) conjoinAlternative(f *formula) bool {
	if !f.shared {
		return in.conjoin(f)
	}
	i := in.recall(f)
	g := f.groundings
	facts := g.facts.At(i)
	if len(facts) <= longestRepeated {
		in.stack = append(in.stack, facts...)
		return g.possible[i]
	}
	if g.names[i] == NoFact {
		g.names[i] = in.derivedFact(append(sortedSet(slices.Clone(facts)), endOfAlternative))
		in.conjunctions[g.names[i]] = facts
	}
	in.stack = append(in.stack, g.names[i])
	return true
}
