package liftedplan

import (
	"errors"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// ErrTooLarge is the error for a relaxation that would take too much memory.
var ErrTooLarge = errors.New("the relaxation is too large")

const (
	// maxDerived bounds what the joins may derive, at up to 50 bytes each. An estimate would then take 10 ms.
	maxDerived = 1 << 20
	// maxExpected is for giving up beforehand. It is far higher, since it takes all fluent atoms as reachable.
	maxExpected = 200 * maxDerived
	// deriveWork is the work of a match of a join, or of indexing a row for one.
	deriveWork = 12
)

// A Builder makes an Estimator by stages, so that other work can go on between them. It turns the schemas into
// rules with at most two atoms in a body, and then instantiates these for all that they can derive.
type Builder struct {
	*Estimator
	pending       []pendingChange
	relations     []*relation
	byDescription map[string]*relation
	goals         map[kind]*relation
	truth         *relation // has one empty row
	expected      float64   // matches of all joins

	derived  int
	edges    packed.Rows[edge]
	next     int // the relation to look at
	finished int // how many in a row have had nothing new
	binding  lifted.Binding
	tuple    []lifted.Object
}

type pendingChange struct {
	lifted.Change
	value bool
}

// An edge is an instance of a rule.
type edge struct {
	head node
	body [2]node
}

// NewBuilder starts an estimator for the states reachable from the present one, whose true fluent atoms are given.
//
// The unary relaxation also forgets which arguments of a fluent atom go together (Lauer et al., 2021), except in
// the goal. It is cruder, but stays small however many arguments there are.
func NewBuilder(meter *limit.Meter, state *lifted.State, fluents []lifted.Atom, unary bool) *Builder {
	e := &Estimator{meter: meter, state: state, task: state.Task(), unary: unary, byKind: map[kind]*relation{}, facts: []fact{always: {}}}
	b := &Builder{Estimator: e, byDescription: map[string]*relation{}, goals: map[kind]*relation{}, edges: packed.NewRows[edge](1)}
	b.truth = b.newRelation(0, true, 1)
	b.truth.rows.Push(nil)
	for _, l := range state.Goal() {
		k, arguments := kind{state.Predicate(l.Atom()), whole, l.Value()}, state.Arguments(l.Atom())
		if b.goals[k] == nil {
			b.goals[k] = b.newRelation(len(arguments), true, 0)
			b.goals[k].kind, b.goals[k].arity = k, len(arguments)
		}
		b.goals[k].rows.Insert(arguments)
	}
	for _, a := range fluents {
		terms := make([]lifted.Term, len(state.Arguments(a)))
		for i, object := range state.Arguments(a) {
			terms[i] = lifted.Term(object)
		}
		for _, k := range b.kindsOf(state.Predicate(a), len(terms)) {
			b.derive(b.factsOf(k, terms), false, always, always)
		}
	}
	b.edges.Clear() // these atoms do not always hold
	for p := range lifted.Predicate(b.task.NumPredicates()) {
		for _, value := range []bool{true, false} {
			for _, change := range b.task.Changes(p, value) {
				b.pending = append(b.pending, pendingChange{change, value})
			}
		}
	}
	_ = meter.Spend(deriveWork * (len(state.Goal()) + 4*len(fluents))) // the meter keeps its error for Advance
	return b
}

// Advance does about the given work, and returns the estimator if that is then ready. The state may have changed
// since the last call. The error is ErrTooLarge or the meter's.
func (b *Builder) Advance(work int64) (*Estimator, error) {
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

func (r *relation) nodeAt(row int) node {
	if r.static {
		return always
	}
	return r.nodes[row]
}

// appendArguments appends the arguments of a fact, with Unbound for those that its kind forgets.
func (r *relation) appendArguments(list []lifted.Object, row int) []lifted.Object {
	start := len(list)
	for range r.arity {
		list = append(list, lifted.Unbound)
	}
	copy(of(r.kind, list[start:]), r.rows.At(row))
	return list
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
			b.derived++
		}
	}
	_ = b.meter.Spend(deriveWork * (len(r.selections) + len(r.sides))) // the meter keeps its error for Advance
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
	_ = b.meter.Spend(deriveWork) // the meter keeps its error for Advance
	if renames {
		if head.rows.Push(b.valuesOf(head.terms)); !head.static {
			head.nodes = append(head.nodes, max(x, y))
		}
		return
	}
	row, isNew := head.rows.Insert(b.valuesOf(head.terms))
	if head.static {
		return
	}
	if isNew {
		f := fact{relation: -1}
		if head.arity >= 0 {
			f = fact{int32(head.number), int32(row)}
		}
		head.nodes, b.facts = append(head.nodes, node(len(b.facts))), append(packed.Grow(b.facts, 1), f)
	}
	b.edges.Append(edge{head.nodes[row], [2]node{max(x, y), min(x, y)}})
}

// finish keeps the edges that can lead to a goal, listed under the nodes of their bodies.
func (b *Builder) finish() {
	e := b.Estimator
	e.relationOf = make([]*relation, len(b.relations))
	for _, r := range b.relations {
		if r.selections, r.sides = nil, nil; r.arity >= 0 {
			e.relationOf[r.number] = r
		}
	}
	bodies, heads := make([][2]node, b.edges.Len()), make([]node, b.edges.Len())
	for i := range heads {
		heads[i], bodies[i] = b.edges.At(i)[0].head, b.edges.At(i)[0].body
	}
	b.relations, b.byDescription, b.edges = nil, nil, packed.Rows[edge]{}
	supports := packed.Bucket(bodies, heads, len(e.facts))

	// Numbering the nodes anew makes an estimate's work independent of the others.
	e.renumbered = make([]node, len(e.facts))
	old := []node{always}
	keep := func(n node) node {
		if n != always && e.renumbered[n] == always {
			e.renumbered[n], old = node(len(old)), append(old, n)
		}
		return e.renumbered[n]
	}
	for _, l := range e.state.Goal() {
		e.goal = append(e.goal, keep(e.find(kind{e.state.Predicate(l.Atom()), whole, l.Value()}, l.Atom())))
	}
	var triggers []trigger
	sources := heads[:0]
	for head := node(1); int(head) < len(old); head++ {
		for _, body := range supports.At(int(old[head])) {
			x, y := keep(body[0]), keep(body[1])
			if triggers, sources = append(triggers, trigger{y, head}), append(sources, x); y != always {
				triggers, sources = append(triggers, trigger{x, head}), append(sources, y)
			}
		}
	}
	e.triggers = packed.Bucket(triggers, sources, len(old))
	facts := make([]fact, len(old))
	e.labels, e.blank = make([]label, len(old)), make([]label, len(old))
	for n, was := range old {
		if facts[n], e.blank[n].cost = e.facts[was], unreached; facts[n].relation >= 0 {
			e.blank[n].weight = 1
		}
	}
	e.facts = facts
	_ = b.meter.Spend(8*len(bodies) + 6*len(triggers)) // the meter keeps its error for Advance
}
