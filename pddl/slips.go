package pddl

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/lint"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// slips holds what Check needs to warn of text that is legal but probably not meant.
type slips struct {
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

func newSlips() *slips {
	return &slips{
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
	}
}

// checkArguments warns of each argument of an atom or function that cannot have the declared type.
func (r *reader) checkArguments(n sexpr.Node, parameters []model.TypeID) {
	if r.slips == nil {
		return
	}
	arguments := r.tree.Arguments(n)
	for i, wanted := range parameters {
		argument := arguments.Take()
		if actual, fits := r.fitsType(argument, wanted); !fits {
			r.slipf(argument, "%s is of type %s, but argument %d of %s is of type %s", r.describe(argument),
				r.task.Types[actual].Name, i+1, r.describe(n+1), r.task.Types[wanted].Name)
		}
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

// checkReachability warns of predicates that are needed and never made true, and of actions and
// goals that can never hold.
func (r *reader) checkReachability() {
	findings := lint.Analyze(r.meter, r.task, r.hasProblem)
	if r.meter.Err() != nil {
		return
	}
	for _, n := range r.slips.needs {
		if findings.NeverMadeTrue[n.predicate] {
			r.slipf(n.atom+1, "the predicate %s is needed here but never made true: no action adds it, and the initial state lacks it", r.describe(n.atom+1))
		}
	}
	for i, reason := range findings.NeverApplies {
		if name := r.task.Actions[i].Name; reason != "" {
			r.slipf(r.meanings[r.tree.Lookup(name)].action+2, "the action %s can never apply: %s", text.Quote(name), reason)
		}
	}
	if findings.GoalNeverHolds != "" {
		r.slipf(r.only(sexpr.Goal), "the goal can never be reached: %s", findings.GoalNeverHolds)
	}
}
