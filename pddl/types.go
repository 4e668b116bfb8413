package pddl

import (
	"iter"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/internal/scc"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// anyObject is the type "object".
const anyObject model.TypeID = 0

// hierarchy records which types lie in which. An (either ...) is a parent of its alternatives.
type hierarchy struct {
	parents, children [][]model.TypeID
	isRange           []bool // by type: a variable or an argument has it, so its members are needed
	unions            map[string]model.TypeID
	descendants       map[model.TypeID]map[model.TypeID]bool // of the types that were asked about
	subtypings        []subtyping                            // as declared
	memberships       []membership                           // as declared
}

func (h *hierarchy) link(child, parent model.TypeID) {
	h.parents[child], h.children[parent] = append(h.parents[child], parent), append(h.children[parent], child)
}

type subtyping struct {
	child, parent model.TypeID
	node          sexpr.Node
}

type membership struct {
	object model.ObjectID
	typ    model.TypeID
}

func (r *reader) addType(name string) model.TypeID {
	r.task.Types = append(r.task.Types, model.Type{Name: name})
	h := &r.hierarchy
	h.parents, h.children, h.isRange = append(h.parents, nil), append(h.children, nil), append(h.isRange, false)
	return model.TypeID(len(r.task.Types) - 1)
}

func (r *reader) declareType(name sexpr.Symbol) model.TypeID {
	typ, known := r.meanings[name].typ.get()
	if !known {
		typ = r.addType(r.tree.Name(name))
		r.meanings[name].typ = some(typ)
	}
	return typ
}

// readTypes declares every type that is named, even if only as a parent.
func (r *reader) readTypes() {
	r.hierarchy = hierarchy{unions: map[string]model.TypeID{}, descendants: map[model.TypeID]map[model.TypeID]bool{}}
	r.declareType(sexpr.Object)
	for section := range r.each(sexpr.Types) {
		r.use(typing, section)
		r.typedList(r.tree.Arguments(section), plainNames, func(run []declared, parents sexpr.Node) {
			for _, name := range run {
				r.declareType(name.symbol)
			}
			for _, n := range r.alternatives(parents) {
				parent := r.declareType(r.tree.Symbol(n))
				for _, name := range run {
					r.addParent(name, parent)
				}
			}
		})
	}
	r.checkAcyclic()
}

func (r *reader) addParent(name declared, parent model.TypeID) {
	child := r.declareType(name.symbol)
	if child == parent || parent == anyObject || r.stopped() {
		return
	}
	if child == anyObject {
		r.warnf(name.node, `"object" is the type of everything, so every object is also of type %s`, text.Quote(r.task.Types[parent].Name))
	}
	r.hierarchy.link(child, parent)
	r.hierarchy.subtypings = append(r.hierarchy.subtypings, subtyping{child, parent, name.node})
}

func (r *reader) checkAcyclic() {
	_, componentOf := scc.Components(r.hierarchy.parents)
	for _, s := range slices.Backward(r.hierarchy.subtypings) {
		if componentOf[s.child] == componentOf[s.parent] {
			r.errorf(s.node, "the types form a cycle: %s cannot be a kind of %s, which is a kind of %[1]s",
				r.describe(s.node), text.Quote(r.task.Types[s.parent].Name))
			return
		}
	}
}

// alternatives returns the words of a type: itself, or those in its (either ...).
func (r *reader) alternatives(typ sexpr.Node) []sexpr.Node { return r.appendAlternatives(nil, typ) }

func (r *reader) appendAlternatives(words []sexpr.Node, typ sexpr.Node) []sexpr.Node {
	switch {
	case typ == absent:
	case r.tree.Head(typ) == sexpr.Either && !r.tree.Arguments(typ).Empty():
		for n := range r.tree.Arguments(typ).All() {
			words = r.appendAlternatives(words, n)
		}
	case r.tree.IsList(typ):
		r.expected(typ, `a type or "(either TYPE ...)"`)
	case r.isName(typ, plainNames):
		words = append(words, typ)
	default:
		r.incomplete = true
	}
	return words
}

func (r *reader) isType(n sexpr.Node) bool {
	if r.tree.IsList(n) {
		return r.tree.Head(n) == sexpr.Either
	}
	return r.isTypeName(r.tree.Symbol(n))
}

// namedType resolves a word.
func (r *reader) namedType(n sexpr.Node) model.TypeID {
	typ, known := r.meaning(n).typ.get()
	switch {
	case known:
		return typ
	case r.tree.Symbol(n) == sexpr.Number:
		r.unsupported(n, "numeric parameters")
	case len(r.sections[sexpr.Types]) == 0:
		r.warnf(n, `the domain has no "(:types ...)", so %s and other types are declared by their use`, r.describe(n))
		return r.declareType(r.tree.Symbol(n))
	case !r.incomplete:
		r.unknown(n, "type", r.typeNames())
	}
	return anyObject
}

func (r *reader) typeNames() iter.Seq[string] {
	return names(r.task.Types, func(t model.Type) string { return t.Name })
}

// parameterType resolves a type in the declaration of a predicate or function. It restricts nothing
// there, so an undeclared one does no harm.
func (r *reader) parameterType(n sexpr.Node) model.TypeID {
	before := len(r.undeclaredTypes)
	for _, word := range r.alternatives(n) {
		if !r.isType(word) && r.tree.Symbol(word) != sexpr.Number && len(r.sections[sexpr.Types]) > 0 {
			r.undeclaredTypes = append(r.undeclaredTypes, word)
		}
	}
	if len(r.undeclaredTypes) > before {
		return anyObject
	}
	return r.variableType(n)
}

// warnOfUndeclaredTypes comes last, so as not to repeat an error about the same name.
func (r *reader) warnOfUndeclaredTypes() {
	for _, n := range r.undeclaredTypes {
		if r.warnings < maxDiagnostics && r.firstTime(unknownName, r.tree.Symbol(n)) {
			r.addAt(n, Warning, "the type %s is not declared, so any object may stand here%s", r.describe(n), text.DidYouMean(r.tree.Word(n), r.typeNames()))
		}
	}
}

// variableType resolves the type of a variable.
func (r *reader) variableType(n sexpr.Node) model.TypeID {
	var types []model.TypeID
	for _, word := range r.alternatives(n) {
		types = append(types, r.namedType(word))
	}
	slices.Sort(types)
	types = slices.Compact(types)
	if len(types) == 0 || types[0] == anyObject {
		return anyObject
	}
	typ := types[0]
	if len(types) > 1 {
		typ = r.union(types)
	}
	r.hierarchy.isRange[typ] = true
	return typ
}

func (r *reader) union(types []model.TypeID) model.TypeID {
	words := make([]string, len(types))
	for i, typ := range types {
		words[i] = r.task.Types[typ].Name
	}
	name := "(either " + strings.Join(words, " ") + ")"
	union, known := r.hierarchy.unions[name]
	if known {
		return union
	}
	union = r.addType(name)
	r.hierarchy.unions[name] = union
	for _, typ := range types {
		r.hierarchy.link(typ, union)
	}
	return union
}

// collectMembers puts each object into the ranges among its types and all that lie above them. To fill the other
// types too would take quadratic room in a deep hierarchy.
func (r *reader) collectMembers() {
	h := &r.hierarchy
	h.isRange[anyObject] = true
	above := r.rangesAbove()
	slices.SortStableFunc(h.memberships, func(a, b membership) int { return int(a.object - b.object) })
	var pending []model.TypeID
	for _, m := range h.memberships {
		for pending = append(pending, anyObject, m.typ); len(pending) > 0 && !r.stopped(); {
			typ := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if members := &r.task.Types[typ].Members; h.isRange[typ] {
				if len(*members) > 0 && (*members)[len(*members)-1] == m.object {
					continue
				}
				*members = append(*members, m.object)
			}
			pending = append(pending, above[typ]...)
		}
	}
}

// rangesAbove returns, by type, the first range on each way up from it.
func (r *reader) rangesAbove() [][]model.TypeID {
	h := &r.hierarchy
	above := make([][]model.TypeID, len(h.parents))
	topDown, _ := scc.Components(h.parents) // each is one type, as there are no cycles
	for _, component := range topDown {
		typ := component[0]
		for _, parent := range h.parents[typ] {
			if h.isRange[parent] {
				above[typ] = append(above[typ], parent)
			} else if r.meter.Spend(len(above[parent])) == nil {
				above[typ] = append(above[typ], above[parent]...)
			}
		}
		slices.Sort(above[typ])
		above[typ] = slices.Compact(above[typ])
	}
	return above
}
