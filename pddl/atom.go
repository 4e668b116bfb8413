package pddl

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// atom reads "(predicate term ...)".
func (r *reader) atom(n sexpr.Node) (model.Atom, bool) {
	predicate, ok := r.predicate(n)
	if !ok {
		return model.Atom{}, false
	}
	atom := model.Atom{Predicate: predicate, Terms: r.termList(r.tree.Arguments(n))}
	r.checkArguments(n, r.task.Predicates[predicate].Parameters)
	return atom, true
}

func (r *reader) termList(arguments sexpr.Items) []model.Term {
	terms := r.terms.take(arguments.Len())
	for i := range terms {
		terms[i] = r.term(arguments.Take())
	}
	return terms
}

// predicate resolves the head of an atom and checks the number of its arguments.
func (r *reader) predicate(n sexpr.Node) (model.PredicateID, bool) {
	head := r.tree.Head(n)
	if head == sexpr.NoSymbol {
		r.notAFormula(n)
		return 0, false
	}
	predicate, declared := r.meanings[head].predicate.get()
	if !declared || !r.tree.IsFlat(n) {
		if feature := featureOfOperator(r.tree.Name(head)); feature != "" && r.endsInFormula(n) {
			r.unsupported(n, feature)
			return 0, false
		}
	}
	if !declared {
		r.unknownPredicate(n)
		return 0, false
	}
	return predicate, r.hasArity(n, n+1, len(r.task.Predicates[predicate].Parameters))
}

// endsInFormula tells an operator, as in "(at 10 (open))", from a predicate of the same name.
func (r *reader) endsInFormula(n sexpr.Node) bool {
	arguments := r.tree.Arguments(n)
	if arguments.Empty() {
		return false
	}
	first := r.tree.Word(arguments.First())
	if word := r.tree.Word(n + 1); word == "at" || word == "over" {
		_, isTime := parseNumber(first)
		return !r.tree.IsFlat(n) && (isTime || first == "start" || first == "end" || first == "all")
	}
	return !r.tree.IsFlat(n) || r.isNumeric(arguments.First()) || !isLetter(r.tree.Word(n + 1)[0])
}

func (r *reader) unknownPredicate(n sexpr.Node) {
	switch head := r.tree.Head(n); {
	case isOperator(head):
		r.expected(n, "an atom")
	case r.isFunctionCall(n):
		r.errorf(n, "%s is a function, not a predicate", r.describe(n+1))
	case r.foreignNotation(n):
	case r.isAction(head):
		r.actionAsAtom(n)
	case !r.tree.IsFlat(n):
		r.unknown(n+1, "operator", names(r.task.Predicates, predicateName,
			"and", "or", "not", "imply", "exists", "forall", "when", "increase"))
	case len(r.sections[sexpr.Predicates]) == 0 && len(r.task.Predicates) == 0:
		r.syntaxErrorOncef(n+1, `unknown predicate %s: the domain has no "(:predicates ...)"`, r.describe(n+1))
	default:
		r.unknown(n+1, "predicate", names(r.task.Predicates, predicateName))
	}
}

// isAction also knows the actions that are not read yet.
func (r *reader) isAction(name sexpr.Symbol) bool {
	return r.meter.Spend(len(r.sections[sexpr.Action])) == nil &&
		slices.ContainsFunc(r.sections[sexpr.Action], func(section sexpr.Node) bool { return r.firstArgument(section) == name })
}

// actionAsAtom reports a step where an atom should be. An action that uses its own name more likely lacks a declaration.
func (r *reader) actionAsAtom(n sexpr.Node) {
	name := r.tree.Head(n)
	if r.tree.Head(r.section) == sexpr.Action && r.firstArgument(r.section) == name {
		r.unknown(n+1, "predicate", names(r.task.Predicates, predicateName))
		return
	}
	hint := text.DidYouMean(r.tree.Name(name), names(r.task.Predicates, predicateName))
	if i := slices.IndexFunc(r.task.Actions, func(a model.Action) bool { return a.Name == r.tree.Name(name) }); i >= 0 && len(r.task.Actions[i].Effect.Add) > 0 {
		hint = "; name what it makes true, such as " + text.Quote("("+r.task.Predicates[r.task.Actions[i].Effect.Add[0].Predicate].Name+" ...)")
	}
	if r.firstTime(unknownName, name) {
		r.errorf(n+1, "%s is an action, not a predicate%s", r.describe(n+1), hint)
	}
}

func arityTopic(arity int) string { return fmt.Sprint("arity ", arity) }

func predicateName(p model.Predicate) string { return p.Name }

func (r *reader) hasArity(n, name sexpr.Node, arity int) bool {
	found := r.tree.Arguments(n).Len()
	// If it is the declaration that is wrong, every use has the same fault.
	if found != arity && !r.recovering && !r.strayArgument(n) && (found > arity || !r.spilledArgument(n)) && r.firstTime(arityTopic(found), r.tree.Symbol(name)) {
		r.errorf(n, "%s takes %s, not %d", r.describe(name), text.Count(arity, "argument"), found)
	}
	return found == arity
}
