package pddl

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

func (r *reader) readActions() {
	r.task.Actions = make([]model.Action, 0, len(r.sections[sexpr.Action]))
	for section := range r.each(sexpr.Action) {
		items := r.tree.Arguments(section)
		if items.Empty() {
			r.errorf(section, "the action has no name")
			continue
		}
		name := items.Take()
		if r.tree.Head(name) != sexpr.NoSymbol {
			r.syntaxErrorOncef(name, `the name of an action has no parentheses: write "(:action %s :parameters (...) ...)"`, r.tree.Word(name+1))
		}
		if r.stopped() || !r.isName(name, plainNames) {
			continue
		}
		switch earlier := r.meaning(name).action; {
		case earlier == absent:
			r.meaning(name).action = section
			r.task.Actions = append(r.task.Actions, r.action(name, items))
		case r.tree.Same(earlier, section):
			r.warnf(name, "the action %s is written twice", r.describe(name))
		default:
			r.errorf(name, "an action named %s is already defined at line %d", r.describe(name), r.line(earlier))
		}
	}
}

func (r *reader) action(name sexpr.Node, items sexpr.Items) model.Action {
	action := model.Action{Name: r.tree.Word(name)}
	parts, ok := r.parts(items, sexpr.Parameters, sexpr.Vars, sexpr.Precondition, sexpr.Effect)
	if !ok {
		return action
	}
	parameters, vars, precondition, effect := parts[0], parts[1], parts[2], parts[3]

	if parameters == absent || precondition == absent || effect == absent {
		if slices.ContainsFunc(parts, func(part sexpr.Node) bool { return part != absent && r.swallowedPart(part) }) {
			return action
		}
	}

	r.scope.owner, r.scope.lacksParameters = "the action "+r.describe(name), parameters == absent && vars == absent
	if parameters != absent {
		action.Parameters = r.bindList(parameters)
	}
	if vars != absent {
		r.warnf(vars, "the :vars are read as further parameters, so plans list their values too")
		action.Parameters = append(action.Parameters, r.bindList(vars)...)
	}
	if precondition != absent {
		action.Precondition = r.condition(precondition, positive)
	}
	if effect != absent {
		r.effect(effect, &action.Effect)
	}
	action.Slots = r.closeScope()
	return action
}

// parts reads pairs of a keyword and a value, in any order. It returns the value of each of the
// given keywords, or absent.
func (r *reader) parts(items sexpr.Items, keywords ...sexpr.Symbol) (values []sexpr.Node, ok bool) {
	values = make([]sexpr.Node, len(keywords))
	for previous := absent; !items.Empty(); {
		key := items.Take()
		i := slices.Index(keywords, r.tree.Symbol(key))
		switch {
		case i < 0:
			r.foreignPart(key, previous, keywords)
			return nil, false
		case values[i] != absent:
			r.errorf(key, "a second %s; the first is at line %d", r.tree.Word(key), r.line(values[i]))
			return nil, false
		case items.Empty() || slices.Contains(keywords, r.tree.Symbol(items.First())):
			r.warnf(key, "nothing follows %s, so it is read as empty", r.tree.Word(key))
		default:
			if slices.Max(values[i:]) != absent {
				r.warnf(key, "%s is out of the order that other planners may insist on", r.tree.Word(key))
			}
			if values[i] = items.Take(); !r.tree.IsList(values[i]) {
				r.barePart(key, values[i])
				return nil, false
			}
		}
		previous = key
	}
	return values, true
}

// barePart reports a word that stands for a part of an action, which is always a list.
func (r *reader) barePart(key, word sexpr.Node) {
	if name := r.tree.Symbol(key); name == sexpr.Parameters || name == sexpr.Vars {
		r.expected(word, variableList)
	} else {
		r.notAFormula(word)
	}
}

func (r *reader) foreignPart(key, previous sexpr.Node, keywords []sexpr.Symbol) {
	listsVariables := r.tree.Head(key) != sexpr.NoSymbol && r.tree.Word(key + 1)[0] == '?'
	switch feature := featureOfSection(r.tree.Word(key)); {
	case feature != "":
		r.unsupported(key, feature)
	case slices.Contains(keywords, r.tree.Head(key)):
		r.syntaxErrorOncef(key, `%s has no parentheses of its own: write "%[1]s (...)"`, r.tree.Word(key+1))
	case listsVariables && previous == absent:
		r.syntaxErrorOncef(key, `the variables of an action follow ":parameters"`)
	case listsVariables && r.tree.Symbol(previous) == sexpr.Parameters:
		r.syntaxErrorOncef(key, `:parameters takes one list, such as "(?x - type ?y - type)"`)
	case !r.tree.IsList(key) && !isOperator(r.tree.Symbol(key)):
		r.unknown(key, "keyword", names(keywords, r.tree.Name))
	case r.tree.Symbol(previous) == sexpr.Precondition || r.tree.Symbol(previous) == sexpr.Effect:
		r.errorf(key, `%s takes one formula; join several with "(and ...)", or check the parentheses`, r.tree.Word(previous))
	default:
		r.expected(key, "a keyword such as "+r.tree.Name(keywords[len(keywords)-1]))
	}
}

// effect adds the changes of a formula to those of the scope that it stands in.
func (r *reader) effect(n sexpr.Node, into *model.Effect) {
	if r.stopped() || r.isEmptyList(n) {
		return
	}
	operands := r.tree.Arguments(n)
	switch r.operator(n) {
	case sexpr.And:
		for !operands.Empty() {
			r.effect(operands.Take(), into)
		}
	case sexpr.Not:
		if r.hasOperands(n, 1, "(not ATOM)") {
			into.Delete = r.appendChange(into.Delete, operands.First())
		}
	case sexpr.When:
		if r.hasOperands(n, 2, "(when CONDITION EFFECT)") {
			r.use(conditionalEffects, n)
			nested := model.Effect{Condition: r.condition(operands.Take(), positive)}
			r.effect(operands.Take(), &nested)
			into.Nested = append(into.Nested, nested)
		}
	case sexpr.ForAll:
		if r.hasOperands(n, 2, "(forall (VARIABLES) EFFECT)") {
			r.use(conditionalEffects, n)
			into.Nested = append(into.Nested, r.universalEffect(operands))
		}
	case sexpr.Increase:
		into.Costs = r.appendIncrease(into.Costs, n)
	case sexpr.Or, sexpr.Exists, sexpr.Equals:
		if r.tree.Head(n) != sexpr.Equals || !r.comparesAtom(n) {
			r.errorf(n, "%s cannot be an effect", r.describe(n))
		}
	case sexpr.Imply:
		r.errorf(n, `"imply" belongs in conditions; an effect says "(when CONDITION EFFECT)"`)
	default:
		into.Add = r.appendChange(into.Add, n)
	}
}

// universalEffect makes one Effect of a "forall" and a "when" directly inside it, so that the
// condition can narrow the variables.
func (r *reader) universalEffect(operands sexpr.Items) model.Effect {
	variables := r.bindList(operands.Take())
	var effect model.Effect
	r.effect(operands.Take(), &effect)
	r.unbind(len(variables))
	if len(effect.Add)+len(effect.Delete)+len(effect.Costs) == 0 && len(effect.Nested) == 1 && len(effect.Nested[0].Variables) == 0 {
		effect = effect.Nested[0]
	}
	effect.Variables = variables
	return effect
}

func (r *reader) appendChange(atoms []model.Atom, n sexpr.Node) []model.Atom {
	atom, ok := r.atom(n)
	if !ok {
		return atoms
	}
	if r.task.Predicates[atom.Predicate].Derived {
		r.errorf(n, "%s is a derived predicate, which no effect may change", r.describe(n+1))
	}
	return append(atoms, atom)
}
