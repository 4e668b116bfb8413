package lifted

import (
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// GroundSize estimates the number of ground actions as a database estimates a join: each static atom of a
// precondition lets the same share of all bindings through, whatever the others do. Every atom that can change
// counts as reachable, so the estimate is often far too high. It reads the schemas, and no initial atom.
func GroundSize(task *pddl.Task) (size float64) {
	m := model.Open(task)
	fluent := normal.Fluents(m)
	var static []model.Atom
	var values []float64 // by parameter: how many it can take
	for _, action := range normal.Of(m).Actions {
		static, values = static[:0], values[:0]
		for _, f := range action.Precondition.Conjuncts() {
			if f.Kind == normal.Holds && !f.Negated && !fluent[f.Atom.Predicate] {
				static = append(static, f.Atom)
			}
		}
		for _, parameter := range action.Parameters {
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
