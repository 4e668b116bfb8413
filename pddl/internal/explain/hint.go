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
		if twin := f.table.twinOf(f.arguments()); twin != nil {
			return []string{"the initial state has only " + r.task.Call(f.table.name, twin) + ", with the arguments the other way round"}
		}
	}
	return nil
}

// emptyType names a type without objects that keeps a predicate from ever being true, if the facts of a
// repair, or else the first missing goal, rest on that.
func (r *relaxation) emptyType(facts []fact) []string {
	var queue []*table
	seen := map[*table]bool{}
	enqueue := func(literals ...literal) {
		for _, l := range literals {
			if !seen[l.table] && l.table.reached.Len() == 0 && l.table.kind != ofNegations {
				seen[l.table], queue = true, append(queue, l.table)
			}
		}
	}
	isEmpty := func(v model.Variable) bool { return len(r.task.Types[v.Type].Members) == 0 }
	isPossible := func(a *achiever) bool { return a.action == nil || !slices.ContainsFunc(a.variables, isEmpty) }
	for _, f := range facts {
		enqueue(literal{table: f.table})
	}
	if len(facts) == 0 {
		enqueue(r.literalsOf(r.missing[0].Formula)...)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		achievers := queue[0].achievers
		if len(achievers) > 0 && !slices.ContainsFunc(achievers, isPossible) {
			v := achievers[0].variables[slices.IndexFunc(achievers[0].variables, isEmpty)]
			return []string{fmt.Sprintf("%s could make %s true, but no object is of type %s, as its %s must be",
				text.Quote(achievers[0].action.Name), text.Quote(queue[0].name), r.task.Types[v.Type].Name, v.Name)}
		}
		for _, a := range achievers {
			enqueue(a.literals...)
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
			return []string{fmt.Sprintf("but %s does not fit the types of %s, so the mistake is more likely in what asks for it", r.name(f), text.Quote(f.table.name))}
		}
		if rival := r.rivalOf(f); rival != "" {
			return []string{fmt.Sprintf("but the actions keep %s apart from %s, which holds initially, so the mistake is more likely in them", r.name(f), rival)}
		}
	}
	return nil
}

// rivalOf names an initial atom that is in a mutex group with a fact, or returns "".
func (r *relaxation) rivalOf(f fact) string {
	if f.table.kind != ofAtoms {
		return ""
	}
	for _, g := range r.prior.groups[f.table.id] {
		own, _ := g.Find(model.PredicateID(f.table.id))
		key := invariant.Pick(nil, f.arguments(), g.Invariant[own].Positions)
		for _, part := range g.Invariant {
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
