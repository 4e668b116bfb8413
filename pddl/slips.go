package pddl

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// slips holds what Check needs to warn of text that is legal but probably not meant.
type slips struct {
	scope       slipScope
	explanation *Explanation // of why there is no plan, if that is known
	said        map[Diagnostic]bool

	needs      []need // the first for each predicate
	isNeeded   map[model.PredicateID]bool
	typesOf    [][]model.TypeID // by object, as declared
	ancestors  map[model.TypeID]map[model.TypeID]bool
	overlaps   map[[2]model.TypeID]bool
	unionCount int // when the ancestors were found
}

// need is an atom that a condition asks to be true.
type need struct {
	predicate model.PredicateID
	atom      sexpr.Node
}

// A slipScope says which slips to look for.
type slipScope uint8

const (
	likelySlips slipScope = iota // those that lint.Suspect senses
	costSlips                    // steps whose cost has no value
	allSlips
)

func newSlips(scope slipScope) *slips {
	return &slips{
		scope:     scope,
		said:      map[Diagnostic]bool{},
		isNeeded:  map[model.PredicateID]bool{},
		ancestors: map[model.TypeID]map[model.TypeID]bool{},
		overlaps:  map[[2]model.TypeID]bool{},
	}
}

func (s *slips) noteNeed(predicate model.PredicateID, atom sexpr.Node) {
	if !s.isNeeded[predicate] {
		s.isNeeded[predicate] = true
		s.needs = append(s.needs, need{predicate, atom})
	}
}

// slipf warns each time, unlike warnf: every slip is a matter of its own.
func (r *reader) slipf(n sexpr.Node, format string, arguments ...any) {
	if r.warnings < maxDiagnostics {
		r.addAt(n, Diagnostic{Severity: Warning, Message: fmt.Sprintf(format, arguments...)})
		r.slips.said[r.entries[len(r.entries)-1].Diagnostic] = true
	}
}

// checkArguments warns of each argument of an atom or function that cannot have the declared type.
func (r *reader) checkArguments(n sexpr.Node, parameters []model.TypeID) {
	if r.slips == nil || r.slips.scope == costSlips {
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
		r.slipf(arguments[i], "%s is of type %s, but argument %d of %s is of type %s%s", r.describe(arguments[i]),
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
	if r.slips.typesOf == nil {
		r.slips.typesOf = make([][]model.TypeID, len(r.task.Objects))
		for _, m := range r.hierarchy.memberships {
			r.slips.typesOf[m.object] = append(r.slips.typesOf[m.object], m.typ)
		}
	}
	object, known := r.object(term)
	if !known || int(object) >= len(r.slips.typesOf) || int(object) >= r.constants && !r.hasProblem {
		return wanted, true
	}
	types := r.slips.typesOf[object]
	if len(types) == 0 || slices.ContainsFunc(types, func(t model.TypeID) bool { return r.isKindOf(t, wanted) }) {
		return wanted, true
	}
	// An unknown type has been reported, and stands as "object".
	return types[0], types[0] == anyObject && r.failed()
}

// overlap reports whether some type lies within both of two types.
func (r *reader) overlap(a, b model.TypeID) bool {
	overlaps, known := r.slips.overlaps[[2]model.TypeID{a, b}]
	if known {
		return overlaps
	}
	overlaps = r.isKindOf(a, b) || r.isKindOf(b, a)
	for t := model.TypeID(0); int(t) < len(r.task.Types) && !overlaps; t++ {
		overlaps = r.isKindOf(t, a) && r.isKindOf(t, b) || r.stopped()
	}
	r.slips.overlaps[[2]model.TypeID{a, b}] = overlaps
	return overlaps
}

// isKindOf reports whether one type lies within another.
func (r *reader) isKindOf(typ, ancestor model.TypeID) bool {
	if r.slips.unionCount != len(r.hierarchy.unions) { // a new (either ...) is a new ancestor
		r.slips.unionCount = len(r.hierarchy.unions)
		clear(r.slips.ancestors)
	}
	ancestors := r.slips.ancestors[typ]
	if ancestors == nil {
		ancestors = map[model.TypeID]bool{}
		for pending := []model.TypeID{anyObject, typ}; len(pending) > 0 && !r.stopped(); pending = pending[1:] {
			if !ancestors[pending[0]] {
				ancestors[pending[0]] = true
				pending = append(pending, r.hierarchy.parents[pending[0]]...)
			}
		}
		r.slips.ancestors[typ] = ancestors
	}
	return ancestors[ancestor] || r.stopped()
}
