package lifted

import (
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// GroundSize estimates the number of ground actions as a database estimates a join: each static atom of a
// precondition lets the same share of all bindings through, whatever the others do. Every atom that can change
// counts as reachable, so the estimate is often far too high. It reads the schemas, and no initial atom.
func GroundSize(task *pddl.Task) (size float64) {
	m := model.Open(task)
	changes := make([]bool, len(m.Predicates))
	for i := range m.Actions {
		eachChange(&m.Actions[i].Effect, func(p Predicate) { changes[p] = true })
	}
	var static []model.Atom
	var collect func(f *model.Condition, negated bool)
	collect = func(f *model.Condition, negated bool) {
		if !conjuncts(f, negated, collect) && f.Connective == model.Holds && !negated && !changes[f.Atom.Predicate] {
			static = append(static, f.Atom)
		}
	}
	var values []float64 // by parameter: how many it can take
	for i := range m.Actions {
		static, values = static[:0], values[:0]
		collect(&m.Actions[i].Precondition, false)
		for _, parameter := range m.Actions[i].Parameters {
			values = append(values, float64(len(m.Types[parameter.Type].Members)))
		}
		size += joinSize(m, static, values)
	}
	return size
}

func joinSize(m *model.Task, atoms []model.Atom, values []float64) float64 {
	rows := func(atom model.Atom) float64 { return float64(m.Predicates[atom.Predicate].Initial.Count) }
	for _, atom := range atoms {
		for _, term := range atom.Terms {
			if term.IsVariable() {
				values[term.Slot()] = min(values[term.Slot()], rows(atom))
			}
		}
	}
	size := 1.0
	for _, count := range values {
		size *= count
	}
	for _, atom := range atoms {
		possible := 1.0
		for _, term := range atom.Terms {
			if term.IsVariable() {
				possible *= values[term.Slot()]
			}
		}
		if rows(atom) < possible {
			size *= rows(atom) / possible
		}
	}
	return size
}

// eachChange calls visit for the predicate of each atom that an effect adds or deletes.
func eachChange(e *model.Effect, visit func(Predicate)) {
	for _, atoms := range [...][]model.Atom{e.Add, e.Delete} {
		for _, atom := range atoms {
			visit(atom.Predicate)
		}
	}
	for i := range e.Nested {
		eachChange(&e.Nested[i], visit)
	}
}
