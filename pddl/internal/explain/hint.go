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
func (w *world) hints(facts []fact) []string {
	for _, f := range facts {
		if twin := f.table.twinOf(f.arguments()); twin != nil {
			return []string{"the initial state has only " + w.task.Call(f.table.name, twin) + ", with the arguments the other way round"}
		}
	}
	return nil
}

// emptyType names a type without objects that keeps a predicate from ever being true, if the facts of a
// repair, or else the first missing goal, rest on that.
func (w *world) emptyType(facts []fact) []string {
	var queue []*table
	seen := map[*table]bool{}
	enqueue := func(l *need) {
		if !seen[l.table] && len(l.table.rows) == 0 && l.table.kind != ofNegations {
			seen[l.table], queue = true, append(queue, l.table)
		}
	}
	isEmpty := func(v model.Variable) bool { return len(w.task.Types[v.Type].Members) == 0 }
	isPossible := func(m *maker) bool { return m.action == nil || !slices.ContainsFunc(m.variables, isEmpty) }
	for _, f := range facts {
		enqueue(&need{table: f.table})
	}
	if len(facts) == 0 {
		w.missing[0].eachLiteral(enqueue)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		makers := queue[0].makers
		if len(makers) > 0 && !slices.ContainsFunc(makers, isPossible) {
			v := makers[0].variables[slices.IndexFunc(makers[0].variables, isEmpty)]
			return []string{fmt.Sprintf("%s could make %s true, but no object is of type %s, as its %s must be",
				text.Quote(makers[0].action.Name), text.Quote(queue[0].name), w.task.Types[v.Type].Name, v.Name)}
		}
		for _, m := range makers {
			for _, n := range m.needs {
				n.eachLiteral(enqueue)
			}
		}
	}
	return nil
}

// misgivings warns of a repair that only covers up a mistake in the domain.
func (w *world) misgivings(facts []fact) []string {
	for _, f := range facts {
		if f.table.kind == ofNegations {
			continue
		}
		if !w.isWellTyped(f.table, f.arguments()) {
			return []string{fmt.Sprintf("but %s does not fit the types of %s, so the mistake is more likely in what asks for it", w.name(f), text.Quote(f.table.name))}
		}
		if rival := w.rivalOf(f); rival != "" {
			return []string{fmt.Sprintf("but the actions keep %s apart from %s, which holds initially, so the mistake is more likely in them", w.name(f), rival)}
		}
	}
	return nil
}

// rivalOf names an initial atom that is in a mutex group with a fact, or returns "".
func (w *world) rivalOf(f fact) string {
	if w.habits == nil || f.table.kind != ofAtoms {
		return ""
	}
	for _, g := range w.habits.groups[f.table.id] {
		own, _ := g.Find(model.PredicateID(f.table.id))
		key := invariant.Pick(nil, f.arguments(), g.Invariant[own].Positions)
		for _, part := range g.Invariant {
			t := w.atoms[part.Predicate]
			for row := range t.initial {
				if other := (fact{t, row}); slices.Equal(key, invariant.Pick(w.scratch[:0], other.arguments(), part.Positions)) {
					return w.name(other)
				}
			}
		}
	}
	return ""
}
