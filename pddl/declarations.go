package pddl

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/internal/xslices"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// readObjects declares the constants, then the problem's objects. An object has every type that it
// is declared with.
func (r *reader) readObjects() {
	for section := range r.each(sexpr.Constants, sexpr.Objects) {
		r.typedList(r.tree.Arguments(section), plainNames, func(run []declared, typ sexpr.Node) {
			if len(run) == 1 && typ != absent && !r.isType(typ) && r.isTypeName(run[0].symbol) {
				r.syntaxErrorOncef(run[0].node, `objects come before the "-", and their type after it`)
				r.incomplete = true
			}
			types := xslices.Map(r.alternatives(typ), r.namedType)
			if len(types) == 0 {
				types = append(types, anyObject)
			}
			r.task.Objects = slices.Grow(r.task.Objects, len(run))
			r.hierarchy.memberships = slices.Grow(r.hierarchy.memberships, len(run))
			for _, name := range run {
				if _, known := r.objects[name.symbol].get(); known {
					r.warnf(name.node, "%s is declared again; it is one object, of every type that it is given", r.describe(name.node))
				}
				r.declareObject(name.symbol, types...)
			}
		})
		if r.tree.Head(section) == sexpr.Constants {
			r.constants = len(r.task.Objects)
		}
	}
}

func (r *reader) declareObject(name sexpr.Symbol, types ...model.TypeID) model.ObjectID {
	object, known := r.objects[name].get()
	if !known {
		object = model.ObjectID(len(r.task.Objects))
		r.objects[name] = some(object)
		r.task.Objects = append(r.task.Objects, r.tree.Name(name))
	}
	for _, typ := range types {
		if !r.stopped() {
			r.hierarchy.memberships = append(r.hierarchy.memberships, membership{object, typ})
		}
	}
	return object
}

// signature reads "(name ?x - type ...)".
func (r *reader) signature(n sexpr.Node) (parameters []model.TypeID, ok bool) {
	if r.tree.Head(n) == sexpr.NoSymbol {
		r.expected(n, `a declaration such as "(name ?x - type)"`)
		r.incomplete = true
		return nil, false
	}
	if feature := featureOfSection(r.tree.Word(n + 1)); feature != "" {
		r.unsupported(n, feature)
		r.incomplete = true
		return nil, false
	}
	for inner := range r.tree.Arguments(n).All() {
		if head := r.tree.Head(inner); head != sexpr.NoSymbol && head != sexpr.Either && r.tree.Name(head)[0] != '?' {
			r.closedLate(inner, n)
		}
	}
	r.typedList(r.tree.Arguments(n), variableNames, func(run []declared, typ sexpr.Node) {
		parameters = append(parameters, slices.Repeat([]model.TypeID{r.parameterType(typ)}, len(run))...)
	})
	ok = r.tree.Head(n) == sexpr.Equals || r.isName(n+1, plainNames)
	r.incomplete = r.incomplete || !ok
	return parameters, ok
}

func (r *reader) readPredicates() {
	for section := range r.each(sexpr.Predicates) {
		for n := range r.tree.Arguments(section).All() {
			parameters, ok := r.signature(n)
			if r.stopped() {
				return
			}
			if !ok {
				continue
			}
			if r.tree.Head(n) == sexpr.Equals {
				r.warnf(n, `"=" is built in and needs no declaration`)
			} else if predicate, known := r.meaning(n + 1).predicate.get(); known {
				r.redeclare(n, r.task.Predicates[predicate].Parameters, parameters)
			} else {
				r.declarePredicate(n+1, parameters)
			}
		}
	}
}

func (r *reader) declarePredicate(name sexpr.Node, parameters []model.TypeID) model.PredicateID {
	predicate := model.PredicateID(len(r.task.Predicates))
	r.meaning(name).predicate = some(predicate)
	r.task.Predicates = append(r.task.Predicates, model.Predicate{Name: r.tree.Word(name), Parameters: parameters})
	return predicate
}

// redeclare widens the parameters of an earlier declaration to fit a later one.
func (r *reader) redeclare(n sexpr.Node, earlier, later []model.TypeID) {
	if len(earlier) != len(later) {
		r.errorf(n, "%s is already declared with %s", r.describe(n+1), text.Count(len(earlier), "parameter"))
		r.firstTime(arityTopic(len(later)), r.tree.Head(n)) // uses that agree with this one have the same fault
		return
	}
	r.warnf(n, "%s is declared twice", r.describe(n+1))
	for i := range earlier {
		if earlier[i] != later[i] {
			earlier[i] = anyObject
		}
	}
}

func (r *reader) readFunctions() {
	for section := range r.each(sexpr.Functions) {
		for items := r.tree.Arguments(section); !items.Empty() && !r.stopped(); {
			switch n := items.Take(); {
			case r.recovering && r.incomplete: // the rest may be the pieces of a declaration
			case r.tree.Symbol(n) != sexpr.Dash:
				r.declareFunction(n)
			case items.Empty():
				r.errorf(n, `expected "number" after "-"`)
			default:
				r.checkValueType(items.Take())
			}
		}
	}
}

func (r *reader) checkValueType(n sexpr.Node) {
	switch word := r.tree.Word(n); {
	case word == "number" || word == "int" || word == "integer" || word == "float" || word == "real":
	case r.isType(n):
		r.unsupported(n, objectFluents)
		r.incomplete = true // each use would be taken for a number
	default:
		r.expected(n, `"number"`)
	}
}

func (r *reader) declareFunction(n sexpr.Node) {
	parameters, ok := r.signature(n)
	if !ok {
		return
	}
	if r.tree.Head(n) == r.totalCost {
		r.declaresTotalCost = true
		if len(parameters) > 0 {
			r.errorf(n, "%s has no parameters", r.tree.Word(n+1))
		}
	} else if function, known := r.meaning(n + 1).function.get(); known {
		r.redeclare(n, r.task.Functions[function].Parameters, parameters)
	} else {
		r.addFunction(n+1, parameters)
	}
}

func (r *reader) addFunction(name sexpr.Node, parameters []model.TypeID) {
	r.meaning(name).function = some(model.FunctionID(len(r.task.Functions)))
	r.task.Functions = append(r.task.Functions, model.Function{Name: r.tree.Word(name), Parameters: parameters})
	r.isCost = append(r.isCost, false)
}
