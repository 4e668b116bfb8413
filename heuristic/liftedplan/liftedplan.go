// Package liftedplan finds relaxed plans for a task that is not grounded.
//
// As in Corrêa, Francès, Pommerening and Helmert (2021), the relaxation is a Datalog program whose rules are split
// into binary joins, so that its size grows with the variables that a join shares, and not with all of a schema's.
// Here the split rules are instantiated once, and an estimate is a pass over flat arrays. The rules of derived
// predicates are among them, and cost nothing.
package liftedplan

import (
	"cmp"
	"math"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// A Relaxation says what an estimate ignores.
type Relaxation int

const (
	// Full ignores deletes. No negative condition on an atom that can change keeps it from a fact.
	Full Relaxation = iota
	// Unary also forgets which arguments of a fluent atom go together (Lauer et al., 2021), except in the goal.
	// It is cruder, but stays small however many arguments there are.
	Unary
)

// An Estimator serves one lifted.State.
type Estimator struct {
	meter      *limit.Meter
	state      *lifted.State
	task       *lifted.Task
	relaxation Relaxation

	byKind     map[kind]*relation
	relationOf []*relation // by number, for those with a kind
	renumbered []node      // by a relation's node; always if no goal needs it
	facts      []fact      // by node
	triggers   packed.Lists[trigger]
	goal       []node // as in the state; always if out of reach

	mends   map[kind]bool        // the literals that a plan may be asked for, to mend a false assumption
	refuted map[lifted.Atom]bool // the derived atoms that the plan at hand makes false

	spans     []span // by atom: its place in atomNodes
	atomNodes []node

	labels, blank []label
	buckets       []int32 // by cost: the latest entry, plus one
	entries       []entry
	unmet         []node
	arguments     []lifted.Object
}

// A node is a fact, or a row of a selection or a join.
type node int32

// always is the node of all that is static.
const always node = 0

type (
	// fact names a row. A node that is no fact has a negative relation.
	fact struct{ relation, row int32 }
	// A trigger is listed under a node from which, with another, a head follows.
	trigger struct{ other, head node }
	// A label is what an estimate finds out about a node.
	label struct {
		cost    int32
		weight  int16 // 1 for a fact that is not derived
		isGoal  bool
		support [2]node // the body of the edge that gave the cost
	}
	// An entry is a node that waits in the bucket of its cost.
	entry struct {
		node    node
		earlier int32 // in that bucket, plus one
	}
	span struct{ start, end int32 }
)

const (
	unreached = math.MaxInt32
	// maxCost is where additive costs stop growing, which they can do exponentially.
	maxCost = 1 << 15
)

// A Plan is the facts that a relaxed plan has to make true, each after those that it needs. Of the derived
// facts it has only the unmet goals, and the negations that it needs and that are false.
type Plan struct {
	subgoals []node
	nodes    []node // all that were visited
	wanted   bitset.Set
}

// Len returns the number of facts, which is the estimate.
func (p *Plan) Len() int { return len(p.subgoals) }

// find returns a relation's node for an atom, or always if there is none.
func (e *Estimator) find(k kind, a lifted.Atom) node {
	if r := e.byKind[k]; r != nil {
		if row := r.rows.Find(of(k, e.state.Arguments(a))); row >= 0 {
			return r.nodes[row]
		}
	}
	return always
}

// nodesOf returns the nodes that a true atom stands for.
func (e *Estimator) nodesOf(a lifted.Atom) []node {
	if int(a) >= len(e.spans) {
		e.spans = slices.Grow(e.spans, e.state.NumAtoms()-len(e.spans))[:e.state.NumAtoms()]
	}
	s := &e.spans[a]
	if s.end == 0 {
		s.start = int32(len(e.atomNodes))
		for _, k := range e.kindsOf(e.state.Predicate(a), len(e.state.Arguments(a))) {
			e.atomNodes = append(e.atomNodes, e.renumbered[e.find(k, a)])
		}
		s.end = int32(len(e.atomNodes))
		e.meter.Charge(40 * int(s.end-s.start))
	}
	return e.atomNodes[s.start:s.end]
}

// Estimate finds a relaxed plan from the state, whose true fluent atoms are given, without the derived ones. It takes
// the supporters that are best by additive cost. If there is no such plan it returns false, and then there is no real
// one either.
func (e *Estimator) Estimate(fluents []lifted.Atom, plan *Plan) bool {
	copy(e.labels, e.blank)
	e.unmet, e.entries, e.buckets = e.unmet[:0], e.entries[:0], e.buckets[:0]
	for i, l := range e.state.Goal() {
		switch n := e.goal[i]; {
		case e.state.Holds(l) || e.labels[n].isGoal:
		case n == always:
			return false
		default:
			e.labels[n].isGoal, e.unmet = true, append(e.unmet, n)
		}
	}
	e.reach(always, 0)
	for _, a := range fluents {
		for _, n := range e.nodesOf(a) {
			if e.labels[n].cost != 0 {
				e.reach(n, 0)
			}
		}
	}
	solvable, work := e.explore()
	if solvable {
		bitset.RemoveAll(plan.wanted, plan.nodes)
		if plan.subgoals, plan.nodes = plan.subgoals[:0], plan.nodes[:0]; plan.wanted == nil {
			plan.wanted = bitset.New(len(e.labels))
		}
		slices.SortStableFunc(e.unmet, func(a, b node) int { return cmp.Compare(e.labels[a].cost, e.labels[b].cost) })
		clear(e.refuted)
		for _, n := range e.unmet {
			if e.extract(n, plan); e.labels[n].weight == 0 {
				plan.subgoals = append(plan.subgoals, n)
			}
		}
	}
	work += len(e.labels)/4 + len(e.buckets)/2 + 3*len(e.entries) + 2*len(fluents) + 8*len(e.goal) + 6*len(plan.nodes)
	e.meter.Charge(work)
	return solvable
}

// reach gives a node a lower cost, and puts it in the bucket for that.
func (e *Estimator) reach(n node, cost int32) {
	for int(cost) >= len(e.buckets) {
		e.buckets = append(e.buckets, 0)
	}
	e.entries = append(e.entries, entry{n, e.buckets[cost]})
	e.labels[n].cost, e.buckets[cost] = cost, int32(len(e.entries))
}

// explore settles the nodes in the order of their costs until all goals are reached. Where a plan may have to be
// mended, it settles them all.
func (e *Estimator) explore() (solvable bool, work int) {
	labels, missing := e.labels, len(e.unmet)
	for cost, settlesAll := int32(0), len(e.mends) > 0 && missing > 0; (missing > 0 || settlesAll) && int(cost) < len(e.buckets); {
		if e.buckets[cost] == 0 {
			cost++
			continue
		}
		next := e.entries[e.buckets[cost]-1]
		if e.buckets[cost] = next.earlier; labels[next.node].cost != cost {
			continue
		}
		if labels[next.node].isGoal {
			missing--
		}
		triggers := e.triggers.At(int(next.node))
		work += len(triggers)
		for _, t := range triggers {
			if other := labels[t.other].cost; other <= cost {
				head := &labels[t.head]
				if sum := min(cost+other+int32(head.weight), maxCost); sum < head.cost {
					head.support = [2]node{next.node, t.other}
					e.reach(t.head, sum)
				}
			}
		}
	}
	return missing == 0, work
}

// extract adds a node to a plan, after what it needs. The dearer need comes first, as work on it is the more
// likely to undo the other.
func (e *Estimator) extract(n node, plan *Plan) {
	l := &e.labels[n]
	if l.cost == 0 || !plan.wanted.Insert(int(n)) {
		return
	}
	plan.nodes = append(plan.nodes, n)
	switch literal, isAsked := e.toAsk(n); {
	case isAsked && e.state.Holds(literal):
		return
	case isAsked && !literal.Value():
		if e.mend(literal, plan); !e.isAssumed(literal) && e.Wants(plan, literal) {
			return // it counts as a deletion
		}
	default:
		e.extract(l.support[0], plan)
		e.extract(l.support[1], plan)
	}
	if l.weight > 0 {
		plan.subgoals = append(plan.subgoals, n)
	}
}

// toAsk returns the literal of an assumption or a derived fact. Its cost does not tell whether it holds: only the state does.
func (e *Estimator) toAsk(n node) (_ lifted.Literal, isAsked bool) {
	f := e.facts[n]
	if f.relation < 0 {
		return 0, false
	}
	r := e.relationOf[f.relation]
	if r.kind.position != whole || !r.assumed && !e.isDerived(r) {
		return 0, false
	}
	e.meter.Charge(mendWork)
	return e.state.Intern(r.kind.predicate, r.rows.At(int(f.row))).Literal(r.kind.value), true
}

// isDerived reports whether a relation with a kind has facts that only rules make.
func (e *Estimator) isDerived(r *relation) bool {
	return !r.assumed && e.task.IsDerived(r.kind.predicate)
}

// Wants reports whether a plan asks for a literal to be made true.
func (e *Estimator) Wants(plan *Plan, l lifted.Literal) bool {
	if !l.Value() {
		return len(e.mends) > 0 && plan.wanted.Has(int(e.deletionOf(l.Atom())))
	}
	return slices.ContainsFunc(e.nodesOf(l.Atom()), func(n node) bool { return plan.wanted.Has(int(n)) })
}

// Subgoal returns a fact of a plan. Arguments that do not matter are Unbound. They are valid until the next call.
func (e *Estimator) Subgoal(plan *Plan, i int) (p lifted.Predicate, arguments []lifted.Object, value bool) {
	f := e.facts[plan.subgoals[i]]
	r := e.relationOf[f.relation]
	e.arguments = r.appendArguments(e.arguments[:0], int(f.row))
	return r.kind.predicate, e.arguments, r.kind.value
}
