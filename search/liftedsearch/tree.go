package liftedsearch

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

type nodeID = ground.StateID

const root, noNode nodeID = 0, -1

// A tree holds each state reached once, as its changes to its parent, so that a state's memory does not
// depend on the size of the world. Its lifted.State is that of the current node.
type tree struct {
	*lifted.State
	meter   *limit.Meter
	current nodeID
	goal    nodeID     // a node that meets the goal, or noNode
	fluents bitset.Set // the true atoms that are not static
	isGoal  bitset.Set // by literal

	nodes   packed.Rows[node]
	changes packed.Lists[lifted.Literal] // by node
	steps   packed.Lists[lifted.Object]  // by node: the binding
	slots   []nodeID                     // a hash table of the nodes, each plus one

	flipped bitset.Set // empty between calls
	path    []lifted.Literal
}

type node struct {
	parent nodeID
	depth  int32
	hash   uint32 // of the atoms in which the state differs from the root
	unmet  int32  // goals
	schema int32
}

// The work of looking a node up, of passing one on the way to another, and of changing an atom and its indexes.
const lookupWork, passWork, setWork = 40, 10, 20

func newTree(meter *limit.Meter, state *lifted.State) *tree {
	t := &tree{State: state, meter: meter, nodes: packed.NewRows[node](1), slots: make([]nodeID, 64)}
	t.fit()
	for atom := range lifted.Atom(state.NumAtoms()) {
		t.fluents.Put(int(atom), state.Holds(atom.Literal(true)) && !state.Task().IsStatic(state.Predicate(atom)))
	}
	var first node
	for _, l := range state.Goal() {
		if t.isGoal.Insert(int(l)) && !state.Holds(l) {
			first.unmet++
		}
	}
	if t.nodes.Append(first); first.unmet > 0 {
		t.goal = noNode
	}
	t.changes.Append(nil)
	t.steps.Append(nil)
	t.slots[0] = root + 1
	return t
}

// fit makes room in the sets for the atoms that the state has met.
func (t *tree) fit() {
	for 64*len(t.fluents) < t.NumAtoms() {
		t.fluents, t.flipped, t.isGoal = append(t.fluents, 0), append(t.flipped, 0), append(t.isGoal, 0, 0)
	}
}

func (t *tree) node(id nodeID) *node { return &t.nodes.At(int(id))[0] }

// child returns the node of the state that a step with the given changes leads to from the current one.
func (t *tree) child(step lifted.Step, changes []lifted.Literal) nodeID {
	t.fit()
	parent := t.node(t.current)
	n := node{parent: t.current, depth: parent.depth + 1, hash: parent.hash, unmet: parent.unmet}
	for _, l := range changes {
		n.hash ^= uint32(mix(uint64(l.Atom())))
		if t.isGoal.Has(int(l)) {
			n.unmet--
		}
		if t.isGoal.Has(int(l.Not())) {
			n.unmet++
		}
	}
	_ = t.meter.Spend(lookupWork + 3*len(changes)) // the meter keeps its error for the search loop
	mask := uint32(len(t.slots) - 1)
	i := n.hash & mask
	for ; t.slots[i] != 0; i = (i + 1) & mask {
		if id := t.slots[i] - 1; t.node(id).hash == n.hash && len(t.difference(id, changes)) == 0 {
			return id
		}
	}
	n.schema = int32(slices.Index(t.Task().Schemas(), step.Schema))
	if n.unmet == 0 {
		t.goal = nodeID(t.nodes.Len())
	}
	t.nodes.Append(n)
	t.changes.Append(changes)
	t.steps.Append(step.Binding)
	if t.slots[i] = nodeID(t.nodes.Len()); 2*t.nodes.Len() > len(t.slots) {
		t.rehash()
	}
	return nodeID(t.nodes.Len() - 1)
}

func (t *tree) rehash() {
	t.slots = make([]nodeID, 2*len(t.slots))
	mask := uint32(len(t.slots) - 1)
	for id := range nodeID(t.nodes.Len()) {
		i := t.node(id).hash & mask
		for t.slots[i] != 0 {
			i = (i + 1) & mask
		}
		t.slots[i] = id + 1
	}
}

// difference returns a literal of either sign for each atom in which a node differs from the current state
// with the given changes.
func (t *tree) difference(id nodeID, changes []lifted.Literal) []lifted.Literal {
	path, passed := append(t.path[:0], changes...), 0
	for other := t.current; id != other; passed++ {
		if t.node(id).depth < t.node(other).depth {
			id, other = other, id
		}
		path, id = packed.AppendShort(path, t.changes.At(int(id))), t.node(id).parent
	}
	for _, l := range path {
		t.flipped[l.Atom()/64] ^= 1 << (uint(l.Atom()) % 64)
	}
	_ = t.meter.Spend(passWork*passed + len(path)) // the meter keeps its error for the search loop
	t.path = path[:0]
	for _, l := range path {
		if t.flipped.Has(int(l.Atom())) {
			t.flipped.Remove(int(l.Atom()))
			t.path = append(t.path, l)
		}
	}
	return t.path
}

// visit makes a node the current one.
func (t *tree) visit(id nodeID) {
	for _, l := range t.difference(id, nil) {
		value := !t.fluents.Has(int(l.Atom()))
		t.fluents.Put(int(l.Atom()), value)
		t.Set(l.Atom().Literal(value))
	}
	t.current = id
	_ = t.meter.Spend(setWork * len(t.path)) // the meter keeps its error for the search loop
}

// planTo returns the steps from the root to a node.
func (t *tree) planTo(id nodeID) []lifted.Step {
	plan := make([]lifted.Step, t.node(id).depth)
	for ; id != root; id = t.node(id).parent {
		n := t.node(id)
		plan[n.depth-1] = lifted.Step{Schema: t.Task().Schemas()[n.schema], Binding: slices.Clone(t.steps.At(int(id)))}
	}
	return plan
}

// mix scatters the bits of a number, as SplitMix64 does.
func mix(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
