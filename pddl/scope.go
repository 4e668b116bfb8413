package pddl

import (
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// scope holds the variables of the action, rule or goal that is being read.
type scope struct {
	variables []model.Variable // by slot
	visible   []binding        // innermost last
	owner     string           // for messages
	inProblem bool

	lacksParameters bool // the owner is an action without ":parameters"
}

type binding struct {
	name   sexpr.Symbol
	hidden optional[int32] // the slot that the name had before
}

// bind declares a typed list of variables, which stay visible until they are unbound.
func (r *reader) bind(list sexpr.Items) []model.Variable {
	first := len(r.scope.variables)
	r.typedList(list, variableNames, func(run []declared, typeNode sexpr.Node) {
		typ := r.variableType(typeNode)
		for _, name := range run {
			m := &r.meanings[name.symbol]
			if slot, bound := m.slot.get(); bound && int(slot) >= first {
				r.errorf(name.node, "the variable %s is declared twice", r.describe(name.node))
			}
			r.scope.visible = append(r.scope.visible, binding{name.symbol, m.slot})
			m.slot = some(int32(r.newVariable(r.tree.Name(name.symbol), typ).Slot))
		}
	})
	return slices.Clone(r.scope.variables[first:])
}

const variableList = `variables in parentheses, such as "(?x - type)"`

// bindList is bind for a list in parentheses of its own.
func (r *reader) bindList(n sexpr.Node) []model.Variable {
	if !r.tree.IsList(n) {
		r.expected(n, variableList)
	}
	return r.bind(r.tree.Items(n))
}

func (r *reader) newVariable(name string, typ model.TypeID) model.Variable {
	variable := model.Variable{Name: name, Type: typ, Slot: len(r.scope.variables)}
	r.scope.variables = append(r.scope.variables, variable)
	return variable
}

// unbind ends the scope of the latest variables.
func (r *reader) unbind(count int) {
	keep := len(r.scope.visible) - count
	for _, b := range slices.Backward(r.scope.visible[keep:]) {
		r.meanings[b.name].slot = b.hidden
	}
	r.scope.visible = r.scope.visible[:keep]
}

// closeScope ends an action, rule or goal, and returns the number of its slots.
func (r *reader) closeScope() int {
	slots := len(r.scope.variables)
	r.unbind(len(r.scope.visible))
	r.scope.variables, r.scope.lacksParameters = r.scope.variables[:0], false
	return slots
}

func (r *reader) term(n sexpr.Node) model.Term {
	if !r.tree.IsList(n) {
		if object, known := r.object(n); known {
			if len(r.scope.visible) > 0 || !r.scope.inProblem {
				r.checkObject(n, object)
			}
			return model.ObjectTerm(object)
		}
		if slot, bound := r.meaning(n).slot.get(); bound {
			return model.VariableTerm(int(slot))
		}
	}
	return r.unknownTerm(n)
}

// checkObject warns of an object in the domain or under a quantifier that may not be meant there.
func (r *reader) checkObject(n sexpr.Node, object model.ObjectID) {
	isForeign := int(object) >= r.constants && !r.scope.inProblem && r.hasProblem
	if !isForeign && (r.lint == nil || r.lint.scope == costChecks) {
		return
	}
	const lacksMark = `%s is an object, but there is a variable %s here; is the "?" missing?`
	switch variable := "?" + r.tree.Word(n); {
	case isForeign && r.isVisible(r.tree.Lookup(variable)):
		if r.firstTime(lacksMark+r.scope.owner, r.tree.Symbol(n)) {
			r.addAt(n, Warning, lacksMark, r.describe(n), text.Quote(variable))
		}
	case r.isVisible(r.tree.Lookup(variable)):
		if !r.isComparedWith(n, variable) && r.firstTime(lacksMark+r.scope.owner, r.tree.Symbol(n)) {
			r.lintf(n, lacksMark, r.describe(n), text.Quote(variable))
		}
	case isForeign:
		r.warnf(n, "the domain uses %s, which only the problem declares; other planners may need it in (:constants ...)", r.describe(n))
	}
}

// isComparedWith reports whether a word stands next to another, as in "(= ?table table)".
func (r *reader) isComparedWith(n sexpr.Node, word string) bool {
	return r.tree.Word(n-1) == word || r.tree.Symbol(n-1) == sexpr.Equals && r.tree.WordAfter(n) == r.tree.Lookup(word)
}

func (r *reader) unknownTerm(n sexpr.Node) model.Term {
	word := r.tree.Word(n)
	switch {
	case r.full() || r.recovering:
	case word == "-":
		r.misplacedType(n)
	case strings.Contains(word, ","):
		r.syntaxErrorOncef(n, noCommas)
	case r.isFunctionCall(n):
		r.unsupported(n, "functions as arguments (object or numeric fluents)")
	case r.tree.IsList(n):
		r.expected(n, "an object or a variable")
	case word[0] == '?':
		r.freeVariable(n)
	case r.isVisible(r.tree.Lookup("?" + word)):
		if r.firstTime(unknownName, r.tree.Symbol(n)) {
			r.errorf(n, "unknown object %s; did you mean %s?", r.describe(n), text.Quote("?"+word))
		}
	case !r.hasProblem:
		if r.isName(n, plainNames) {
			r.warnf(n, "%s is not a constant of the domain, so each problem must declare it", r.describe(n))
			return model.ObjectTerm(r.declareObject(r.tree.Symbol(n), anyObject))
		}
	case len(r.sections[sexpr.Objects]) == 0 && len(r.task.Objects) == 0 && r.scope.inProblem:
		r.syntaxErrorOncef(n, `unknown object %s: the problem has no "(:objects ...)"`, r.describe(n))
	default:
		r.unknown(n, "object", slices.Values(r.task.Objects))
	}
	return 0
}

func (r *reader) freeVariable(n sexpr.Node) {
	for _, b := range r.scope.visible {
		name := r.tree.Name(b.name)
		if typ, found := strings.CutPrefix(name, r.tree.Word(n)+"-"); found && r.isTypeName(r.tree.Lookup(typ)) {
			r.syntaxErrorOncef(n, `the variable %s is not declared, since %s is one name: put spaces around the "-" before a type`, r.describe(n), text.Quote(name))
			return
		}
	}
	if r.full() || !r.firstTime("variable of "+r.scope.owner, r.tree.Symbol(n)) {
		return
	}
	switch binder := r.findBinder(r.section, r.tree.Symbol(n)); {
	case binder != absent:
		hint := "move this inside it"
		if r.tree.Head(r.section) == sexpr.Action {
			hint += ", or make the variable a parameter"
		}
		r.errorf(n, "the variable %s is known only inside the %q of line %d; %s", r.describe(n), "("+r.tree.Word(binder+1), r.line(binder), hint)
	case r.scope.lacksParameters:
		r.syntaxErrorf(n, "the variable %s is not declared in %s, which has no :parameters", r.describe(n), r.scope.owner)
	default:
		visible := names(r.scope.visible, func(b binding) string { return r.tree.Name(b.name) })
		r.errorf(n, "the variable %s is not declared in %s%s", r.describe(n), r.scope.owner, text.DidYouMean(r.tree.Word(n), visible))
	}
}

// findBinder returns the first quantifier within a node that declares a variable, or absent.
func (r *reader) findBinder(n sexpr.Node, variable sexpr.Symbol) sexpr.Node {
	head := r.tree.Head(n)
	for item := range r.tree.Items(n).All() {
		if (head == sexpr.Exists || head == sexpr.ForAll) && item == n+2 {
			for word := range r.tree.Items(item).All() {
				if r.tree.Symbol(word) == variable {
					return n
				}
			}
		} else if binder := r.findBinder(item, variable); binder != absent {
			return binder
		}
	}
	return absent
}
