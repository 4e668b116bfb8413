package pddl

import (
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

const maxCost = 1e15 // whole numbers up to here are exact, and no sum overflows

// parseNumber reads a decimal number, with or without an exponent.
func parseNumber(word string) (float64, bool) {
	if strings.Trim(word, "0123456789.+-e") != "" {
		return 0, false
	}
	number, err := strconv.ParseFloat(word, 64)
	if number == 0 {
		number = math.Abs(number) // "-0" is no negative cost
	}
	return number, err == nil
}

// functionName returns the word that names the function in "(f ...)" or a bare "f", or NoSymbol.
func (r *reader) functionName(n sexpr.Node) sexpr.Symbol {
	return max(r.tree.Head(n), r.tree.Symbol(n))
}

func (r *reader) isFunction(name sexpr.Symbol) bool {
	return r.lookUp(name).function.exists() || name == r.totalCost
}

func (r *reader) isFunctionCall(n sexpr.Node) bool { return r.isFunction(r.tree.Head(n)) }

func (r *reader) isArithmetic(n sexpr.Node) bool {
	head := r.tree.Head(n)
	return head != sexpr.NoSymbol && slices.Contains([]string{"+", "-", "*", "/"}, r.tree.Name(head))
}

// isNumeric reports whether a node can only be a numeric expression.
func (r *reader) isNumeric(n sexpr.Node) bool {
	if r.tree.IsList(n) {
		return r.isFunctionCall(n) || r.isArithmetic(n)
	}
	_, isObject := r.object(n)
	return !isObject && r.isFunction(r.tree.Symbol(n))
}

// findTotalCost settles which function sums the costs. It is total-cost, unless the actions increase just
// one function, which has no arguments, and the metric minimises that.
func (r *reader) findTotalCost() {
	r.totalCost = sexpr.TotalCost
	minimised := sexpr.NoSymbol
	if metrics := r.sections[sexpr.Metric]; len(metrics) > 0 && r.tree.Arguments(metrics[0]).Len() == 2 && r.tree.Symbol(metrics[0]+2) == sexpr.Minimize {
		minimised = r.functionName(metrics[0] + 3)
	}
	if minimised == sexpr.TotalCost || minimised == sexpr.NoSymbol && r.hasProblem {
		return
	}
	increased := map[sexpr.Symbol]bool{}
	for _, action := range r.sections[sexpr.Action] {
		r.noteIncreases(action, increased)
	}
	for name := range increased {
		if len(increased) == 1 && name != sexpr.NoSymbol && (name == minimised || !r.hasProblem) {
			r.totalCost = name
		}
	}
}

// noteIncreases notes the functions that a formula increases, or NoSymbol for those with arguments.
func (r *reader) noteIncreases(n sexpr.Node, increased map[sexpr.Symbol]bool) {
	operands := r.tree.Arguments(n)
	switch {
	case r.tree.Head(n) != sexpr.Increase || operands.Empty():
		for operand := range operands.All() {
			r.noteIncreases(operand, increased)
		}
	case r.tree.Arguments(operands.First()).Empty():
		increased[r.functionName(operands.First())] = true
	default:
		increased[sexpr.NoSymbol] = true
	}
}

// declareByUse declares the function of a cost that the domain forgot to declare. If the problem gives it
// no value, it is more likely misspelt, and stays unknown.
func (r *reader) declareByUse(n sexpr.Node) {
	name := r.tree.Head(n)
	if name == sexpr.NoSymbol || r.isFunction(name) || r.isPredicate(name) || !r.hasValues(name) {
		return
	}
	r.addAt(n+1, Warning, "the function %s is missing from (:functions ...)", r.describe(n+1))
	r.addFunction(n+1, slices.Repeat([]model.TypeID{anyObject}, r.tree.Arguments(n).Len()))
}

// hasValues reports whether the initial state gives a function a value. Without a problem, it guesses so
// unless the name is close to a declared one.
func (r *reader) hasValues(function sexpr.Symbol) bool {
	if !r.hasProblem {
		return r.meter.Spend(len(r.task.Functions)) == nil && text.DidYouMean(r.tree.Name(function), r.functionNames()) == ""
	}
	if r.valued == nil {
		r.valued = map[sexpr.Symbol]bool{}
		for _, section := range r.sections[sexpr.Init] {
			for n := range r.tree.Arguments(section).All() {
				if r.tree.Head(n) == sexpr.Equals && !r.tree.Arguments(n).Empty() {
					r.valued[r.functionName(n+2)] = true
				}
			}
		}
	}
	return r.valued[function]
}

func (r *reader) functionNames() iter.Seq[string] {
	return names(r.task.Functions, func(f model.Function) string { return f.Name }, r.tree.Name(r.totalCost))
}

// isTotalCost recognises "(total-cost)".
func (r *reader) isTotalCost(n sexpr.Node) bool {
	if r.functionName(n) != r.totalCost || !r.tree.Arguments(n).Empty() {
		return false
	}
	if r.use(actionCosts, n); !r.declaresTotalCost {
		r.warnf(n, "the domain does not declare (%s) in (:functions ...)", r.tree.Name(r.totalCost))
	}
	return true
}

// function resolves the function of "(f ...)" and checks the number of its arguments.
func (r *reader) function(n sexpr.Node) (model.FunctionID, bool) {
	name := r.functionName(n)
	if name == sexpr.NoSymbol || name == r.totalCost {
		r.expected(n, `a function such as "(distance a b)"`)
		return 0, false
	}
	word := n
	if r.tree.IsList(n) {
		word++
	}
	function, declared := r.meanings[name].function.get()
	if !declared {
		r.unknown(word, "function", r.functionNames())
		return 0, false
	}
	return function, r.hasArity(n, word, len(r.task.Functions[function].Parameters))
}

// appendIncrease reads "(increase (total-cost) AMOUNT)".
func (r *reader) appendIncrease(costs []model.Cost, n sexpr.Node) []model.Cost {
	operands := r.tree.Arguments(n)
	if operands.Len() != 2 {
		r.errorf(n, `expected "(increase (total-cost) AMOUNT)"`)
		return costs
	}
	if target := operands.Take(); !r.isTotalCost(target) {
		if _, ok := r.function(target); ok {
			r.unsupported(n, numericFluents)
		}
		return costs
	}
	if r.firstCost == absent {
		r.firstCost = n
	}
	return r.appendAmount(costs, operands.Take())
}

// appendAmount reads a number, a function or a sum of those.
func (r *reader) appendAmount(costs []model.Cost, n sexpr.Node) []model.Cost {
	number, isNumber := parseNumber(r.tree.Word(n))
	switch {
	case isNumber:
		if r.isValidCost(n, number) {
			return append(costs, model.Cost{Number: number, Function: model.NoFunction})
		}
	case r.tree.Head(n) == sexpr.Plus:
		for operand := range r.tree.Arguments(n).All() {
			costs = r.appendAmount(costs, operand)
		}
	case r.isArithmetic(n) || r.functionName(n) == r.totalCost:
		if !r.said[topic{numericFluents, sexpr.NoSymbol}] {
			r.unsupported(n, "numeric expressions in costs, other than sums of numbers and static functions,")
		}
	case !r.tree.IsList(n) && !r.isFunction(r.tree.Symbol(n)):
		r.expected(n, `a number such as "2.5" or a function such as "(distance ?a ?b)"`)
	default:
		r.declareByUse(n)
		if function, ok := r.function(n); ok {
			r.isCost[function] = true
			r.checkArguments(n, r.task.Functions[function].Parameters)
			return append(costs, model.Cost{Function: function, Terms: r.termList(r.tree.Arguments(n))})
		}
	}
	return costs
}

func (r *reader) isValidCost(n sexpr.Node, cost float64) bool {
	switch {
	case cost < 0:
		r.errorf(n, "an action cost cannot be negative")
	case cost > maxCost:
		r.errorf(n, "the action cost is too large: the limit is %g", maxCost)
	default:
		return true
	}
	return false
}

func (r *reader) readMetric() {
	section := r.only(sexpr.Metric)
	if section == absent {
		if r.firstCost != absent && r.hasProblem && !r.failed() {
			r.warnf(r.firstCost, `the problem has no "(:metric minimize (total-cost))", so action costs are not used and every step costs 1`)
		}
		return
	}
	operands := r.tree.Arguments(section)
	if operands.Len() != 2 {
		r.errorf(section, `expected "(:metric minimize (total-cost))"`)
		return
	}
	direction, measure := operands.Take(), operands.Take()
	minimizes := r.tree.Symbol(direction) == sexpr.Minimize
	switch {
	case !minimizes && r.tree.Word(direction) != "maximize":
		r.expected(direction, `"minimize"`)
	case minimizes && r.isTotalCost(measure):
		r.task.HasCosts = true
	case minimizes && r.functionName(measure) == sexpr.TotalTime:
		r.warnf(measure, "total-time is read as the number of steps")
	case r.tree.Head(measure) != sexpr.NoSymbol && r.tree.Word(measure+1) == "is-violated":
		r.unsupported(measure, "preferences")
	case minimizes && !r.usesUnsupported && !r.isNumeric(measure) && r.tree.Head(measure) != sexpr.NoSymbol:
		r.function(measure) // reports the unknown name
	case !r.usesUnsupported: // else it most likely measures that feature
		r.unsupported(section, `numeric metrics other than "minimize (total-cost)"`)
	}
}
