package liftedplan

import (
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// finish hands the instances of the rules to the estimator, and frees what only the builder needs.
func (b *Builder) finish() {
	for _, r := range b.relations {
		if r.selections, r.sides, r.negations = nil, nil, nil; r.arity < 0 {
			r = nil
		}
		b.relationOf = append(b.relationOf, r)
	}
	b.relations, b.byDescription = nil, nil
	kept := b.keepRelevant()
	facts := make([]fact, len(kept))
	b.labels, b.blank = make([]label, len(kept)), make([]label, len(kept))
	for n, was := range kept {
		if facts[n], b.blank[n].cost = b.facts[was], unreached; facts[n].relation >= 0 && !b.isDerived(b.relationOf[facts[n].relation]) {
			b.blank[n].weight = 1
		}
	}
	b.facts, b.edges, b.latestEdge = facts, packed.Rows[edge]{}, nil
	b.meter.Charge(4 * len(kept))
}

// keepRelevant chains back from the goals and from all that may mend an assumption. It lists each edge that it meets under
// the nodes of its body. It numbers those nodes anew, so that an estimate's work does not depend on the others, and
// returns their old numbers.
func (b *Builder) keepRelevant() (kept []node) {
	b.renumbered, kept = make([]node, len(b.facts)), []node{always}
	keep := func(n node) node {
		if n != always && b.renumbered[n] == always {
			b.renumbered[n], kept = node(len(kept)), append(packed.Grow(kept, 1), n)
		}
		return b.renumbered[n]
	}
	for _, l := range b.state.Goal() {
		b.goal = append(b.goal, keep(b.goalNode(l)))
		b.meter.Charge(deriveWork)
	}
	for _, r := range b.relationOf {
		if r != nil && !r.assumed && b.mends[kind{r.kind.predicate, whole, r.kind.value}] {
			for _, n := range r.nodes {
				keep(n)
			}
		}
	}
	var triggers []trigger
	var sources []node
	list := func(source node, t trigger) {
		triggers, sources = append(packed.Grow(triggers, 1), t), append(packed.Grow(sources, 1), source)
	}
	for head := node(1); int(head) < len(kept); head++ {
		for i := b.latestEdge[kept[head]]; i != 0 && b.meter.Spend(2*deriveWork) == nil; {
			e := b.edges.At(int(i - 1))[0]
			x, y := keep(e.body[0]), keep(e.body[1])
			if list(x, trigger{y, head}); y != always {
				list(y, trigger{x, head})
			}
			i = e.earlier
		}
	}
	b.triggers = packed.Bucket(triggers, sources, len(kept))
	return kept
}

// goalNode returns the node of a goal, or always if it is out of reach.
func (b *Builder) goalNode(l lifted.Literal) node {
	p := b.state.Predicate(l.Atom())
	if b.isAssumed(l) {
		return b.assume(p, b.state.Arguments(l.Atom()))
	}
	return b.find(kind{p, whole, l.Value()}, l.Atom())
}
