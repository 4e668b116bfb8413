package liftedplan

import (
	"errors"
	"slices"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// accepts is where only effects and the rules of derived predicates make an atom true. Elsewhere the relaxation would
// miss ways to the goal, and report false dead ends.
const accepts = feature.Classical

// ErrTooLarge is the error for a relaxation that would take too much memory.
var ErrTooLarge = errors.New("the relaxation is too large")

const (
	// maxDerived bounds what the rules may derive, at up to 50 bytes each. An estimate would then take 10 ms.
	maxDerived = 1 << 20
	// maxExpected is for giving up beforehand. It is far higher, since it takes all fluent atoms as reachable.
	maxExpected = 200 * maxDerived
	// deriveWork is the work of a match of a join, or of indexing a row for one.
	deriveWork = 16
)

// A Builder makes an Estimator by stages, so that other work can go on between them. It turns the schemas into
// rules with at most two atoms in a body, and then instantiates these for all that they can derive.
type Builder struct {
	*Estimator
	pending       []pendingChange // those without rules yet
	start         []lifted.Atom   // the atoms of the first state that are not facts yet
	relations     []*relation
	byDescription map[string]*relation
	goals         map[kind]*relation
	truth         *relation // has one empty row
	expected      float64   // matches of all joins

	isRead      []bool // by predicate: a condition mentions it
	assumptions map[lifted.Predicate]*relation

	derived    int // rows and edges
	edges      packed.Rows[edge]
	latestEdge []int32 // by head, plus one
	next       int     // the relation to look at
	finished   int     // how many in a row have had nothing new
	binding    lifted.Binding
	tuple      []lifted.Object
}

type pendingChange struct {
	lifted.Change
	value bool
}

// An edge is an instance of a rule.
type edge struct {
	body    [2]node // the higher first, so that only the second is always, unless both are
	earlier int32   // the edge before it with the same head, plus one
}

// NewBuilder starts an estimator for the states reachable from the present one, whose true fluent atoms are given,
// without the derived ones.
func NewBuilder(meter *limit.Meter, state *lifted.State, fluents []lifted.Atom, relaxation Relaxation) *Builder {
	e := &Estimator{meter: meter, state: state, task: state.Task(), relaxation: relaxation, byKind: map[kind]*relation{}, facts: []fact{always: {relation: -1}}}
	b := &Builder{Estimator: e, byDescription: map[string]*relation{}, goals: map[kind]*relation{}, edges: packed.NewRows[edge](1)}
	e.mends, e.refuted = map[kind]bool{}, map[lifted.Atom]bool{}
	b.isRead, b.assumptions = make([]bool, b.task.NumPredicates()), map[lifted.Predicate]*relation{}
	b.start, b.latestEdge = slices.Clone(fluents), []int32{always: 0}
	b.truth = b.newRelation(0, true, 1)
	b.truth.rows.Push(nil)
	for _, l := range state.Goal() {
		k, arguments := kind{state.Predicate(l.Atom()), whole, l.Value()}, state.Arguments(l.Atom())
		if meter.Charge(2 * deriveWork); b.isAssumed(l) {
			b.assume(k.predicate, arguments)
			b.allowMending(k)
			continue
		}
		if b.goals[k] == nil {
			b.goals[k] = b.newRelation(len(arguments), true, 0)
			b.goals[k].kind, b.goals[k].arity = k, len(arguments)
		}
		b.goals[k].rows.Insert(arguments)
	}
	for p := range lifted.Predicate(b.task.NumPredicates()) {
		for _, value := range []bool{true, false} {
			for _, change := range b.task.Changes(p, value) {
				b.pending = append(b.pending, pendingChange{change, value})
				b.noteConditions(change)
			}
		}
	}
	return b
}

// Advance does about the given work, and returns the estimator if that is then ready. The state may have changed
// since the last call. The error is ErrTooLarge, the meter's, or one that wraps pddl.ErrUnsupported.
func (b *Builder) Advance(work int64) (*Estimator, error) {
	if err := inspect.Require("the relaxed plan on the schemas", b.task.Features(), accepts); err != nil {
		return nil, err
	}
	for end := b.meter.Spent() + work; b.meter.Spent() < end; {
		r := b.relations[b.next]
		switch {
		case b.meter.Spend(2) != nil:
			return nil, b.meter.Err()
		case b.derived > maxDerived || b.expected > maxExpected:
			return nil, ErrTooLarge
		case len(b.pending) > 0:
			b.addRules(b.pending[0].Change, b.pending[0].value)
			b.pending = b.pending[1:]
		case len(b.start) > 0:
			b.addAtom(b.start[0])
			b.start = b.start[1:]
		case r.done < r.rows.Len():
			b.draw(r, r.done)
			r.done, b.finished = r.done+1, 0
		case b.finished < len(b.relations):
			b.next, b.finished = (b.next+1)%len(b.relations), b.finished+1
		default:
			b.finish()
			return b.Estimator, b.meter.Err()
		}
	}
	return nil, nil
}

// addAtom makes facts of an atom of the first state. They get no edge, since the atom does not always hold.
func (b *Builder) addAtom(a lifted.Atom) {
	arguments := b.state.Arguments(a)
	for _, k := range b.kindsOf(b.state.Predicate(a), len(arguments)) {
		b.derived++
		b.nodeOf(b.relationFor(k, len(arguments)), of(k, arguments))
	}
	b.meter.Charge(3 * deriveWork * len(arguments))
}

// draw applies the rules that read a relation to one of its rows, and to the earlier rows of their other atoms.
func (b *Builder) draw(r *relation, row int) {
	for _, s := range r.selections {
		b.tuple = r.appendArguments(b.tuple[:0], row)
		if s.schema.Unify(s.pattern, b.tuple, s.schema.Unbound(b.binding[:0])) {
			b.derive(s.head, s.renames, r.nodeAt(row), always)
		}
	}
	for _, s := range r.sides {
		b.bind(s.atom, row)
		key, isNew := s.keys.Insert(b.valuesOf(s.shared))
		if isNew {
			s.last, s.other.last = append(s.last, 0), append(s.other.last, 0)
		}
		s.earlier, s.last[key] = append(s.earlier, s.last[key]), int32(row+1)
		for match := s.other.last[key]; match != 0 && b.derived <= maxDerived; match = s.other.earlier[match-1] {
			b.bind(s.other.atom, int(match-1))
			b.derive(s.head, s.renames || s.other.renames, r.nodeAt(row), s.other.nodeAt(int(match-1)))
		}
	}
	for _, n := range r.negations {
		b.drawNegation(n, row)
	}
	b.meter.Charge(deriveWork * (len(r.selections) + len(r.sides) + len(r.negations)))
}

func (b *Builder) bind(a atom, row int) {
	for i, object := range a.rows.At(row) {
		b.binding[a.terms[i].Slot()] = object
	}
}

func (b *Builder) valuesOf(terms []lifted.Term) []lifted.Object {
	b.tuple = b.tuple[:0]
	for _, term := range terms {
		b.tuple = append(b.tuple, term.Value(b.binding))
	}
	return b.tuple
}

// derive records that a head follows from two nodes under the binding. A head that only renames one of them,
// the other being always, shares its node.
func (b *Builder) derive(head atom, renames bool, x, y node) {
	b.meter.Charge(deriveWork)
	tuple := b.valuesOf(head.terms)
	switch b.derived++; {
	case renames && head.static:
		head.rows.Push(tuple)
	case renames:
		head.rows.Push(tuple)
		head.nodes = append(packed.Grow(head.nodes, 1), max(x, y))
	case head.static:
		head.rows.Insert(tuple)
	default:
		b.addEdge(b.nodeOf(head.relation, tuple), x, y)
	}
}

func (b *Builder) addEdge(head, x, y node) {
	b.edges.Append(edge{[2]node{max(x, y), min(x, y)}, b.latestEdge[head]})
	b.latestEdge[head] = int32(b.edges.Len())
}

// nodeOf returns the node of a row of a relation that is not static, and adds both if they are new.
func (b *Builder) nodeOf(r *relation, tuple []lifted.Object) node {
	row, isNew := r.rows.Insert(tuple)
	if isNew {
		f := fact{relation: -1}
		if r.arity >= 0 {
			f = fact{int32(r.number), int32(row)}
		}
		r.nodes = append(packed.Grow(r.nodes, 1), node(len(b.facts)))
		b.facts, b.latestEdge = append(packed.Grow(b.facts, 1), f), append(packed.Grow(b.latestEdge, 1), 0)
	}
	return r.nodes[row]
}
