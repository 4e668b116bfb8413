package liftedplan

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/lifted"
)

const (
	// maxCounterexamples bounds the instances of its rules that are taken on to make one derived atom false.
	maxCounterexamples = 1 << 12
	// refutationCost is the guess at what it costs to make a derived atom false. A step that applies now is preferred.
	refutationCost = 3
	// mendWork is the work of finding the nodes of a literal.
	mendWork = 20
)

// mend adds to a plan what makes a literal true that is false in the state. What it cannot reach, it leaves out: another
// relaxed plan might do without the literal.
func (e *Estimator) mend(l lifted.Literal, plan *Plan) {
	if e.isAssumed(l) {
		e.refute(l.Atom(), plan)
	} else if e.costOf(l, plan) != unreached {
		for _, n := range e.nodesFor(l) {
			e.extract(n, plan)
		}
	}
}

// refute makes a derived atom false. From each instance of a rule that holds, it takes the literal that is cheapest to undo.
func (e *Estimator) refute(a lifted.Atom, plan *Plan) {
	if e.refuted[a] {
		return
	}
	e.refuted[a] = true
	taken := 0
	e.state.EachFiring(e.state.Predicate(a), e.state.Arguments(a), func(rule lifted.Step) bool {
		best, least := lifted.Literal(0), int32(unreached)
		eachOpposite(&rule.Schema.Precondition, func(p *lifted.Pattern, value bool) {
			if !e.task.IsStatic(p.Predicate()) {
				l := e.state.Instantiate(p, rule.Binding).Literal(value)
				if cost := e.costOf(l, plan); cost < least {
					best, least = l, cost
				}
			}
		})
		if least != unreached {
			e.mend(best, plan)
		}
		taken++
		return taken < maxCounterexamples
	})
}

// costOf returns what a literal would add to a plan, or unreached.
func (e *Estimator) costOf(l lifted.Literal, plan *Plan) (cost int32) {
	if e.meter.Charge(mendWork); e.isAssumed(l) {
		return refutationCost
	}
	nodes := e.nodesFor(l)
	if slices.ContainsFunc(nodes, func(n node) bool { return n == always || e.labels[n].cost == unreached }) {
		return unreached
	}
	for _, n := range nodes {
		if !plan.wanted.Has(int(n)) {
			cost += e.labels[n].cost
		}
	}
	return cost
}

// nodesFor is nodesOf for a literal of either sign.
func (e *Estimator) nodesFor(l lifted.Literal) []node {
	if l.Value() {
		return e.nodesOf(l.Atom())
	}
	return []node{e.deletionOf(l.Atom())}
}

// deletionOf returns the node that says that an atom has been deleted, or always if there is none.
func (e *Estimator) deletionOf(a lifted.Atom) node {
	return e.renumbered[e.find(kind{e.state.Predicate(a), whole, false}, a)]
}
