package pddl

import (
	"encoding/binary"
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// initialState holds what is needed to find contradictions in the initial state.
type initialState struct {
	denied    map[string]sexpr.Node // the atoms under a "not", by key
	values    map[string]float64    // by key
	arguments []model.ObjectID      // scratch space
	key       []byte                // scratch space
}

// keyOf identifies a predicate or function with its arguments, until the next call.
func (s *initialState) keyOf(head int32, arguments []model.ObjectID) []byte {
	s.key = binary.LittleEndian.AppendUint32(s.key[:0], uint32(head))
	for _, object := range arguments {
		s.key = binary.LittleEndian.AppendUint32(s.key, uint32(object))
	}
	return s.key
}

func (r *reader) readInit() {
	state := &initialState{denied: map[string]sexpr.Node{}, values: map[string]float64{}}
	r.scope.owner = "the initial state, which lists only objects"
	for section := range r.each(sexpr.Timeless) {
		r.facts(state, r.tree.Arguments(section))
	}
	r.scope.inProblem = true
	for section := range r.each(sexpr.Init) {
		r.facts(state, r.tree.Arguments(section))
	}
	if len(state.denied) > 0 && !r.failed() {
		r.checkDenials(state)
	}
}

func (r *reader) facts(state *initialState, items sexpr.Items) {
	for !items.Empty() && !r.stopped() {
		n := items.Take()
		r.recovering = r.recovering && !r.isPredicate(r.tree.Head(n)) // facts are independent
		switch r.operator(n) {
		case sexpr.And:
			r.warnf(n, `the initial state is a plain list; other planners may refuse "and" here`)
			r.facts(state, r.tree.Arguments(n))
		case sexpr.Not:
			r.denial(state, n)
		case sexpr.Equals:
			if !r.identity(n, true) && !r.comparesAtom(n) {
				r.assignment(state, n)
			}
		case sexpr.ForAll, sexpr.Exists:
			r.syntaxErrorOncef(n, "the initial state takes no %s: list each atom that is true", r.describe(n+1))
		case sexpr.Or:
			r.unsupported(n, uncertainty)
		default:
			r.fact(state, n)
		}
	}
}

func (r *reader) groundArguments(state *initialState, n sexpr.Node) []model.ObjectID {
	state.arguments = state.arguments[:0]
	for items := r.tree.Arguments(n); !items.Empty(); {
		state.arguments = append(state.arguments, model.ObjectID(r.term(items.Take())))
	}
	return state.arguments
}

func (r *reader) fact(state *initialState, n sexpr.Node) {
	if r.isEmptyList(n) {
		return
	}
	id, ok := r.predicate(n)
	if !ok {
		return
	}
	predicate := &r.task.Predicates[id]
	if predicate.Derived {
		r.errorf(n, "%s is a derived predicate, so only its rules can make it true", r.describe(n+1))
	}
	arguments := r.groundArguments(state, n)
	if objects := &predicate.Initial.Objects; len(*objects)+len(arguments) > cap(*objects) {
		*objects = slices.Grow(*objects, len(*objects)) // append would grow by less, and copy more
	}
	predicate.Initial.Append(arguments...)
	r.checkArguments(n, predicate.Parameters)
}

// denial reads "(not ATOM)", which says what is assumed anyway.
func (r *reader) denial(state *initialState, n sexpr.Node) {
	if !r.hasOperands(n, 1, "(not ATOM)") {
		return
	}
	atom := r.tree.Arguments(n).First()
	if r.identity(atom, false) {
		return
	}
	if predicate, ok := r.predicate(atom); ok {
		r.warnf(n, `"not" is needless in the initial state: whatever is not listed is false`)
		state.denied[string(state.keyOf(int32(predicate), r.groundArguments(state, atom)))] = n
	}
}

// identity reports whether a node is "(= OBJECT OBJECT)", and checks that it is as true as claimed.
func (r *reader) identity(n sexpr.Node, claimed bool) bool {
	if r.tree.Head(n) != sexpr.Equals || !r.tree.IsFlat(n) || r.tree.Arguments(n).Len() != 2 {
		return false
	}
	left, leftKnown := r.object(n + 2)
	right, rightKnown := r.object(n + 3)
	switch {
	case !leftKnown || !rightKnown:
		return false
	case (left == right) == claimed:
		r.warnf(n, `"=" is built in and need not be listed in the initial state`)
	default:
		r.errorf(n, "two names always stand for two objects, and one name for one")
	}
	return true
}

func (r *reader) checkDenials(state *initialState) {
	for id, predicate := range r.task.Predicates {
		for i := 0; i < predicate.Initial.Count && !r.stopped(); i++ {
			key := state.keyOf(int32(id), predicate.Initial.At(i))
			if denial, found := state.denied[string(key)]; found {
				delete(state.denied, string(key))
				r.errorf(denial, "the initial state lists this atom as both true and false")
			}
		}
	}
}

// assignment reads "(= (function object ...) NUMBER)".
func (r *reader) assignment(state *initialState, n sexpr.Node) {
	operands := r.tree.Arguments(n)
	if operands.Len() != 2 {
		r.syntaxErrorf(n, `expected "(= (function object ...) NUMBER)"`)
		return
	}
	target, amount := operands.Take(), operands.Take()
	value, isNumber := parseNumber(r.tree.Word(amount))
	if !isNumber {
		r.expected(amount, `a number such as "2.5"`)
		return
	}
	if r.isTotalCost(target) {
		if value != 0 {
			r.warnf(amount, "%s does not start at 0; the cost of a plan counts only its steps", r.tree.Name(r.totalCost))
		}
		return
	}
	id, ok := r.function(target)
	if !ok {
		return
	}

	r.checkArguments(target, r.task.Functions[id].Parameters)
	arguments := r.groundArguments(state, target)
	key := state.keyOf(int32(id), arguments)
	switch earlier, repeated := state.values[string(key)]; {
	case r.failed() && !r.namesOnlyObjects(target): // a placeholder stands in the key
	case repeated && earlier != value:
		r.errorf(amount, "this function was already given the value %v", earlier)
	case r.isCost[id] && !r.isValidCost(amount, value):
	case !repeated && value >= 0:
		state.values[string(key)] = value
		function := &r.task.Functions[id]
		function.Arguments.Append(arguments...)
		function.Values = append(function.Values, value)
	}
}

func (r *reader) namesOnlyObjects(call sexpr.Node) bool {
	for n := range r.tree.Arguments(call).All() {
		if r.tree.IsList(n) || !r.objects[r.tree.Symbol(n)].exists() {
			return false
		}
	}
	return true
}

func (r *reader) readGoal() {
	section := r.only(sexpr.Goal)
	if section == absent {
		return
	}
	goals := r.tree.Arguments(section)
	if goals.Empty() {
		r.errorf(section, `the goal is empty; "(:goal (and))" is a goal that always holds`)
		return
	}
	r.section, r.scope.owner = section, "the goal"
	r.task.Goal = r.condition(goals.Take(), positive)
	if !goals.Empty() {
		r.errorf(goals.First(), `the goal is one formula; join several with "(and ...)"`)
	}
	r.task.GoalSlots, r.recovering = r.closeScope(), false
}
