package pddl

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// linter holds what Check needs to warn of text that is legal but probably not meant.
type linter struct {
	scope       lintScope
	explanation *Explanation // of why there is no plan, if that is known

	firstNeed map[model.PredicateID]sexpr.Node // the first atom that a condition asks to be true
	typesOf   [][]model.TypeID                 // by object, as declared
	overlaps  map[[2]model.TypeID]bool
}

// A lintScope says which checks to run.
type lintScope uint8

const (
	quickChecks lintScope = iota // those for which lint.Suspect looks for a sign
	costChecks                   // steps whose cost has no value
	allChecks
)

func newLinter(scope lintScope) *linter {
	return &linter{scope: scope, firstNeed: map[model.PredicateID]sexpr.Node{}, overlaps: map[[2]model.TypeID]bool{}}
}

// lintf warns each time, unlike warnf: every finding is a mistake of its own. One that comes after the meter has
// stopped may rest on half an analysis, and is dropped.
func (r *reader) lintf(n sexpr.Node, format string, arguments ...any) {
	if r.warnings < maxDiagnostics && r.meter.Err() == nil {
		r.addAt(n, Warning, format, arguments...)
		r.entries[len(r.entries)-1].isLint = true
	}
}

// checkArguments warns of each argument of an atom or function that cannot have the declared type.
func (r *reader) checkArguments(n sexpr.Node, parameters []model.TypeID) {
	if r.lint == nil || r.lint.scope == costChecks {
		return
	}
	arguments := slices.Collect(r.tree.Arguments(n).All())
	fits := func(argument, position int) bool {
		_, fits := r.fitsType(arguments[argument], parameters[position])
		return fits
	}
	swapped := -1
	for i, wanted := range parameters {
		actual, ok := r.fitsType(arguments[i], wanted)
		if ok || i == swapped {
			continue
		}
		hint := ""
		for j := range parameters {
			if hint == "" && j != i && fits(i, j) && fits(j, i) {
				swapped, hint = j, fmt.Sprintf("; are arguments %d and %d in the wrong order?", min(i, j)+1, max(i, j)+1)
			}
		}
		r.lintf(arguments[i], "%s is of type %s, but argument %d of %s is of type %s%s", r.describe(arguments[i]),
			r.task.Types[actual].Name, i+1, r.describe(n+1), r.task.Types[wanted].Name, hint)
	}
}

// fitsType reports whether a term may be of a type, and if not, which type it has.
func (r *reader) fitsType(term sexpr.Node, wanted model.TypeID) (actual model.TypeID, fits bool) {
	if wanted == anyObject || r.tree.IsList(term) || r.warnings >= maxDiagnostics {
		return wanted, true
	}
	if slot, bound := r.meaning(term).slot.get(); bound {
		actual = r.scope.variables[slot].Type
		return actual, r.overlap(actual, wanted)
	}
	if r.lint.typesOf == nil {
		r.lint.typesOf = make([][]model.TypeID, len(r.task.Objects))
		for _, m := range r.hierarchy.memberships {
			r.lint.typesOf[m.object] = append(r.lint.typesOf[m.object], m.typ)
		}
	}
	object, known := r.object(term)
	if !known || int(object) >= len(r.lint.typesOf) || int(object) >= r.constants && !r.hasProblem {
		return wanted, true
	}
	types := r.lint.typesOf[object]
	if len(types) == 0 || slices.ContainsFunc(types, func(t model.TypeID) bool { return r.isKindOf(t, wanted) }) {
		return wanted, true
	}
	// An unknown type has been reported, and stands as "object".
	return types[0], types[0] == anyObject && r.failed()
}

// overlap reports whether some type lies within both of two types.
func (r *reader) overlap(a, b model.TypeID) bool {
	overlaps, known := r.lint.overlaps[[2]model.TypeID{a, b}]
	if known {
		return overlaps
	}
	overlaps = r.isKindOf(a, b) || r.isKindOf(b, a)
	for t := range r.descendants(a) {
		if overlaps = overlaps || r.isKindOf(t, b); overlaps {
			break
		}
	}
	r.lint.overlaps[[2]model.TypeID{a, b}] = overlaps
	return overlaps
}

// isKindOf reports whether one type lies within another.
func (r *reader) isKindOf(typ, ancestor model.TypeID) bool {
	return ancestor == anyObject || r.descendants(ancestor)[typ] || r.descendants(ancestor)[anyObject] || r.stopped()
}

// descendants returns a type and those that are declared to lie within it. Questions come from above, since the
// arguments of predicates have few types, where objects may have very many.
func (r *reader) descendants(typ model.TypeID) map[model.TypeID]bool {
	found := r.hierarchy.descendants[typ]
	if found == nil {
		found = map[model.TypeID]bool{}
		for pending := []model.TypeID{typ}; len(pending) > 0 && !r.stopped(); pending = pending[1:] {
			if !found[pending[0]] {
				found[pending[0]] = true
				pending = append(pending, r.hierarchy.children[pending[0]]...)
			}
		}
		r.hierarchy.descendants[typ] = found
	}
	return found
}
