package pddl

import (
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// This file names the mistakes that come from other notations, or from a parenthesis in the wrong place.
// It is only asked about text that is already known to be wrong.

const (
	noCommas          = "names are separated by spaces, not commas"
	noDefineForAction = `an action is written "(:action NAME :parameters ...)" inside the domain, without a "define" of its own`
)

// syntaxErrorOncef is syntaxErrorf for a mistake that a file tends to repeat. It reports only the first.
func (r *reader) syntaxErrorOncef(n sexpr.Node, format string, arguments ...any) {
	if !r.recovering && r.firstTime(format, sexpr.NoSymbol) {
		r.errorf(n, format, arguments...)
	}
	r.recovering = true
}

func isOperator(name sexpr.Symbol) bool { return name >= sexpr.And && name <= sexpr.Equals }

// startsFormula reports whether a word belongs right after a "(".
func (r *reader) startsFormula(name sexpr.Symbol) bool {
	return isOperator(name) || name == sexpr.Increase || r.isPredicate(name)
}

// notAFormula reports a word, or a list without a head, that stands where a formula should.
func (r *reader) notAFormula(n sexpr.Node) {
	switch {
	case r.startsFormula(r.tree.Symbol(n)):
		r.syntaxErrorOncef(n, `%s belongs right after a "(", as in "(%s ...)"`, r.describe(n), r.tree.Word(n))
	case r.tree.Word(n) == ",":
		r.syntaxErrorOncef(n, "formulas are separated by spaces, not commas")
	case r.tree.IsList(n) && !r.isEmptyList(n):
		r.syntaxErrorOncef(n, `a formula starts with a word: write "(and ...)" to join several, or drop the extra parentheses around one`)
	default:
		r.expected(n, `an atom such as "(predicate argument ...)"`)
	}
}

// closedLate reports something that stands inside a list that should have been closed before it.
func (r *reader) closedLate(inner, list sexpr.Node) {
	r.syntaxErrorf(inner, `%s lies inside the %q of line %d, which is closed too late`, r.describe(inner), "("+r.tree.Word(list+1), r.line(list))
}

// spilled reports what stands among the sections of a definition, but reads like more of the section before it.
func (r *reader) spilled(n, section sexpr.Node, keywords []sexpr.Symbol) bool {
	if head := r.tree.Head(n); !isActionPart(r.tree.Symbol(n)) && (head == sexpr.NoSymbol || r.resemblesSection(n, keywords)) {
		return false
	}
	r.errorf(n, "%s lies outside the %q of line %d, which is closed too early", r.describe(n), "("+r.tree.Word(section+1), r.line(section))
	return true
}

func (r *reader) resemblesSection(list sexpr.Node, keywords []sexpr.Symbol) bool {
	name := r.tree.Word(list + 1)
	return name[0] == ':' || r.tree.Head(list) == sexpr.Define || r.hasActionPart(list) || featureOfSection(":"+name) != "" ||
		slices.Contains(keywords, r.tree.Lookup(":"+name)) || text.DidYouMean(":"+name, names(keywords, r.tree.Name)) != ""
}

func (r *reader) hasActionPart(list sexpr.Node) bool {
	for n := range r.tree.Arguments(list).All() {
		if isActionPart(r.tree.Symbol(n)) {
			return true
		}
	}
	return false
}

func (r *reader) firstArgument(list sexpr.Node) sexpr.Symbol {
	if arguments := r.tree.Arguments(list); !arguments.Empty() {
		return r.tree.Symbol(arguments.First())
	}
	return sexpr.NoSymbol
}

func isActionPart(name sexpr.Symbol) bool { return name >= sexpr.Parameters && name <= sexpr.Effect }

// strayArgument reports what is no argument at all among those of an atom, if there is any.
func (r *reader) strayArgument(atom sexpr.Node) bool {
	for n := range r.tree.Arguments(atom).All() {
		switch word := r.tree.Word(n); {
		case word == "-":
			r.misplacedType(n)
		case word == ",":
			r.syntaxErrorOncef(n, noCommas)
		case r.startsFormula(r.tree.Head(n)):
			r.closedLate(n, atom)
		default:
			continue
		}
		return true
	}
	return false
}

// spilledArgument reports a term that follows an atom which has too few.
func (r *reader) spilledArgument(atom sexpr.Node) bool {
	next := r.tree.WordAfter(atom)
	isTerm := next != sexpr.NoSymbol && r.objects[next].exists() || r.isVisible(next)
	if isTerm {
		r.syntaxErrorf(atom, "%s is closed too early, before its argument %s", r.describe(atom), text.Quote(r.tree.Name(next)))
	}
	return isTerm
}

func (r *reader) misplacedType(dash sexpr.Node) {
	if r.scope.inProblem && !strings.HasPrefix(r.tree.Word(dash-1), "?") {
		r.syntaxErrorOncef(dash, `an atom takes no types: an object is given its type in (:objects ...)`)
	} else {
		r.syntaxErrorOncef(dash, `an atom takes no types: a variable is given its type in :parameters, or after "exists" or "forall"`)
	}
}

// foreignNotation reports a formula with an unknown head that is written as in another language.
func (r *reader) foreignNotation(n sexpr.Node) bool {
	head, second := r.tree.Word(n+1), ""
	if argument := r.firstArgument(n); argument != sexpr.NoSymbol {
		second = r.tree.Name(argument)
	}
	inequalities := []string{"!=", "/=", "<>", "≠"}
	switch {
	case slices.Contains(inequalities, head) || slices.Contains(inequalities, second):
		r.syntaxErrorOncef(n, `an inequality is written "(not (= A B))"`)
	case head == "==" || second == "=" || second == "==":
		r.syntaxErrorOncef(n, `an equation is written "(= A B)"`)
	case (head == "if" || head == "implies") && !r.tree.IsFlat(n):
		r.syntaxErrorOncef(n+1, `there is no %s: an effect says "(when CONDITION EFFECT)", and a condition "(imply CONDITION CONDITION)"`, r.describe(n+1))
	case r.isType(n + 1):
		if r.firstTime("type as predicate", r.tree.Head(n)) {
			r.errorf(n+1, `%s is a type, not a predicate: it follows a "-" in :parameters or (:objects ...)`, r.describe(n+1))
		}
	default:
		return false
	}
	return true
}

// comparesAtom reports "(= ATOM true)" and the like.
func (r *reader) comparesAtom(equation sexpr.Node) bool {
	operands := r.tree.Arguments(equation)
	if operands.Empty() || !r.isPredicate(r.tree.Head(operands.First())) || r.isFunctionCall(operands.First()) {
		return false
	}
	r.syntaxErrorOncef(equation, `%s is a predicate, which has no value: write the atom alone, or "(not ATOM)"`, r.describe(operands.First()+1))
	return true
}

// swallowedPart reports a keyword of an action, such as ":effect", that lies inside the part before it.
func (r *reader) swallowedPart(list sexpr.Node) bool {
	for n := range r.tree.Arguments(list).All() {
		if isActionPart(r.tree.Symbol(n)) {
			r.closedLate(n, list)
			return true
		}
		if r.swallowedPart(n) {
			return true
		}
	}
	return false
}

// definesAction recognises "(define (action NAME) ...)" and the like.
func (r *reader) definesAction(n sexpr.Node) bool {
	rest := r.tree.Arguments(n)
	if r.tree.Head(n) != sexpr.Define || rest.Empty() {
		return false
	}
	if kind := r.tree.Head(rest.First()); kind == sexpr.Domain || kind == sexpr.Problem {
		return false
	}
	name := r.functionName(rest.First())
	return r.hasActionPart(n) || name != sexpr.NoSymbol && r.tree.Name(name) == "action"
}
