package pddl

import (
	"context"
	"iter"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// reader builds a task from the tree of its two definitions. After a mistake it goes on with a
// placeholder, so that independent mistakes are reported together.
type reader struct {
	report
	meter *limit.Meter
	tree  *sexpr.Tree
	task  *model.Task

	sections   map[sexpr.Symbol][]sexpr.Node // of both definitions, by keyword
	damaged    []sexpr.Node                  // sections whose parentheses do not balance
	section    sexpr.Node                    // the one that is being read
	hasProblem bool
	incomplete bool    // a declaration could not be read, so each use of it would be a further error
	lint       *linter // nil unless likely modelling mistakes are looked for

	meanings        []meaning                  // by symbol
	objects         []optional[model.ObjectID] // by symbol; apart from the meanings, to fit the cache
	hierarchy       hierarchy
	scope           scope
	requirements    requirements
	deriving        optional[model.PredicateID] // the head of the rule that is being read
	dependencies    []dependency
	undeclaredTypes []sexpr.Node          // undeclared, in declarations of predicates and functions
	valued          map[sexpr.Symbol]bool // see hasValues

	constants         int          // the objects that the domain declares
	totalCost         sexpr.Symbol // the function that sums the costs
	declaresTotalCost bool
	firstCost         sexpr.Node // the first (increase (total-cost) ...)
	isCost            []bool     // by function: some action pays it

	terms      slab[model.Term]
	conditions slab[model.Condition]
}

// absent is the node of something that is not written. Node 0 is always a "(define".
const absent sexpr.Node = 0

// meaning holds what a word stands for in each name space but that of objects.
type meaning struct {
	predicate optional[model.PredicateID]
	function  optional[model.FunctionID]
	typ       optional[model.TypeID]
	slot      optional[int32] // of the variable in scope
	action    sexpr.Node
}

// optional is an index or nothing. The zero value is nothing.
type optional[T ~int32] struct{ successor T }

func some[T ~int32](index T) optional[T] { return optional[T]{index + 1} }

func (o optional[T]) get() (T, bool) { return o.successor - 1, o.successor != 0 }

func (o optional[T]) exists() bool { return o.successor != 0 }

// read returns a reader that has done its work. The problem and the linter may be nil.
func read(ctx context.Context, domain Source, problem *Source, lint *linter) *reader {
	r := &reader{meter: limit.From(ctx), task: &model.Task{}, sections: map[sexpr.Symbol][]sexpr.Node{}, lint: lint}
	r.said = map[topic]bool{}
	r.meter.Charge(limit.Quantum) // an ended context stops even the smallest reading
	if r.findSections(domain, problem) {
		r.readSections()
	}
	return r
}

// meaning returns the entry of a word.
func (r *reader) meaning(word sexpr.Node) *meaning { return &r.meanings[r.tree.Symbol(word)] }

// lookUp is meaning for a symbol that may be NoSymbol, which means nothing.
func (r *reader) lookUp(name sexpr.Symbol) meaning {
	if name == sexpr.NoSymbol {
		return meaning{}
	}
	return r.meanings[name]
}

func (r *reader) isPredicate(name sexpr.Symbol) bool { return r.lookUp(name).predicate.exists() }

func (r *reader) isTypeName(name sexpr.Symbol) bool { return r.lookUp(name).typ.exists() }

func (r *reader) isVisible(variable sexpr.Symbol) bool { return r.lookUp(variable).slot.exists() }

// object returns the object that a word names.
func (r *reader) object(word sexpr.Node) (model.ObjectID, bool) {
	return r.objects[r.tree.Symbol(word)].get()
}

// stopped counts the work of reading one item, and reports whether reading should end.
func (r *reader) stopped() bool { return r.meter.Spend(16) != nil || r.full() }

// readSections takes the sections in the order in which they depend on each other, not as they are written.
func (r *reader) readSections() {
	r.meanings = make([]meaning, r.tree.SymbolCount())
	r.objects = make([]optional[model.ObjectID], r.tree.SymbolCount())
	r.readRequirements()
	r.findTotalCost()
	r.readTypes()
	r.readObjects()
	r.readPredicates()
	r.readFunctions()
	if r.incomplete {
		return
	}
	r.readRules()
	r.readActions()
	r.readInit()
	r.readGoal()
	r.readMetric()
	r.warnOfUndeclaredTypes()
	if r.failed() || r.stopped() {
		return
	}
	r.stratify()
	r.collectMembers()
	r.task.SchemaMemo, r.task.GoalMemo = new(model.Memo), new(model.Memo)
	r.checkRequirements()
	if r.lint != nil && !r.failed() && !r.stopped() {
		r.checkReachability()
		if r.lint.scope != costChecks {
			r.checkMistakes()
		}
	}
}

// each iterates over the sections with some keywords, and starts each with a clean slate.
func (r *reader) each(keywords ...sexpr.Symbol) iter.Seq[sexpr.Node] {
	return func(yield func(sexpr.Node) bool) {
		defer func() { r.recovering = false }()
		for _, keyword := range keywords {
			for _, section := range r.sections[keyword] {
				if r.section, r.recovering = section, false; !yield(section) {
					return
				}
			}
		}
	}
}

// slab hands out small slices of larger allocations.
type slab[T any] struct {
	free  []T
	chunk int
}

func (s *slab[T]) take(n int) []T {
	if n == 0 {
		return nil
	}
	if n > len(s.free) {
		s.chunk = min(2*s.chunk+32, 1024)
		s.free = make([]T, max(n, s.chunk))
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}
