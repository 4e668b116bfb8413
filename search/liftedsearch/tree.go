package liftedsearch

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/hashing"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// nodeID numbers the nodes in the order in which they are reached.
type nodeID int32

const root, noNode nodeID = 0, -1

// A tree holds each state reached once, as its changes to its parent, so that a state's memory does not
// depend on the size of the world. Its lifted.State is that of the current node.
type tree struct {
	*lifted.State
	meter   *limit.Meter
	current nodeID
	goal    nodeID // a node that meets the goal, or noNode

	fluents      bitset.Set // the true atoms that are neither static nor derived
	goals        bitset.Set // by literal
	initialAtoms int        // those with lower numbers hold at the root, or are goals

	// Derived goals cost too much to work out for each successor. A node has its parent's count until it is visited.
	derivedGoals []lifted.Literal
	unmetStored  int   // the other goals that the current state does not meet
	nextCount    int64 // the meter's reading at which as much work has passed since the last count as that took

	nodes    packed.Rows[node]
	changes  nodeLists[lifted.Literal]
	bindings nodeLists[lifted.Object]
	slots    []nodeID // a hash table of the nodes, each plus one
	schemas  map[*lifted.Schema]int32

	flipped bitset.Set       // scratch of difference; empty between calls
	path    []lifted.Literal // likewise
	atoms   []lifted.Atom    // scratch of trueFluents
}

type node struct {
	parent nodeID
	depth  int32
	hash   uint32 // of the atoms in which the state differs from the root
	unmet  int32  // goals
	schema int32  // of the step from the parent
}

// The work of looking a node up, of passing one on the way to another, and of changing an atom and its indexes.
const lookupWork, passWork, setWork = 50, 10, 20

func newTree(meter *limit.Meter, state *lifted.State) *tree {
	t := &tree{
		State: state, meter: meter, goal: noNode, initialAtoms: state.NumAtoms(),
		nodes: packed.NewRows[node](1), slots: make([]nodeID, 64), schemas: map[*lifted.Schema]int32{},
	}
	task := state.Task()
	for i, schema := range task.Schemas() {
		t.schemas[schema] = int32(i)
	}
	t.fit()
	for atom := range lifted.Atom(state.NumAtoms()) {
		p := state.Predicate(atom)
		t.fluents.Put(int(atom), !task.IsStatic(p) && !task.IsDerived(p) && state.Holds(atom.Literal(true)))
	}
	for _, l := range state.Goal() {
		switch {
		case !t.goals.Insert(int(l)):
		case task.IsDerived(state.Predicate(l.Atom())):
			t.derivedGoals = append(t.derivedGoals, l)
		case !state.Holds(l):
			t.unmetStored++
		}
	}
	t.meter.Charge(state.NumAtoms() + len(state.Goal()))
	t.slots[0] = t.add(node{unmet: int32(t.unmetStored)}, nil, nil) + 1
	t.countDerivedGoals()
	return t
}

// fit makes room in the sets for the atoms that the state has met.
func (t *tree) fit() {
	for 64*len(t.fluents) < t.NumAtoms() {
		t.fluents, t.flipped, t.goals = append(t.fluents, 0), append(t.flipped, 0), append(t.goals, 0, 0)
	}
}

func (t *tree) node(id nodeID) *node { return &t.nodes.At(int(id))[0] }

func (t *tree) isGoal(l lifted.Literal) bool { return t.goals.Has(int(l)) }

func (t *tree) unmet(id nodeID) int { return int(t.node(id).unmet) }

// unmetAfter counts the goals that would be unmet after some changes to the current state.
func (t *tree) unmetAfter(changes []lifted.Literal) int {
	unmet := t.unmet(t.current)
	for _, l := range changes {
		unmet += t.goalsLost(l)
	}
	return unmet
}

// goalsLost returns how a literal that comes true changes the number of unmet goals.
func (t *tree) goalsLost(l lifted.Literal) (lost int) {
	if t.isGoal(l) {
		lost--
	}
	if t.isGoal(l.Not()) {
		lost++
	}
	return lost
}

// countDerivedGoals makes the current node's count exact. Where there are derived goals, it is the goal test.
func (t *tree) countDerivedGoals() {
	if len(t.derivedGoals) == 0 {
		return
	}
	unmet, start := t.unmetStored, t.meter.Spent()
	for _, l := range t.derivedGoals {
		if !t.Holds(l) {
			unmet++
		}
	}
	t.meter.Charge(len(t.derivedGoals))
	t.nextCount = 2*t.meter.Spent() - start
	if t.node(t.current).unmet = int32(unmet); unmet == 0 {
		t.goal = t.current
	}
}

// trueFluents lists the fluents of the current state. The list is valid while that state is.
func (t *tree) trueFluents() []lifted.Atom {
	t.atoms = bitset.AppendMembers(t.atoms[:0], t.fluents)
	t.meter.Charge(len(t.fluents)/4 + len(t.atoms)/2)
	return t.atoms
}

// gainedFluents is trueFluents without the atoms of the initial state and the goal.
func (t *tree) gainedFluents() []lifted.Atom {
	atoms := t.trueFluents()
	first, _ := slices.BinarySearch(atoms, lifted.Atom(t.initialAtoms))
	return atoms[first:]
}

// child returns the node of the state that a step with the given changes leads to from the current one.
func (t *tree) child(step lifted.Step, changes []lifted.Literal) nodeID {
	parent := t.node(t.current)
	n := node{parent: t.current, depth: parent.depth + 1, hash: parent.hash}
	for _, l := range changes {
		n.hash ^= uint32(hashing.Mix(uint64(l.Atom())))
	}
	t.meter.Charge(lookupWork + 3*len(changes))
	mask := uint32(len(t.slots) - 1)
	i := n.hash & mask
	for ; t.slots[i] != 0; i = (i + 1) & mask {
		if id := t.slots[i] - 1; t.node(id).hash == n.hash && len(t.difference(id, changes)) == 0 {
			return id
		}
	}
	n.unmet, n.schema = int32(t.unmetAfter(changes)), t.schemas[step.Schema]
	id := t.add(n, changes, step.Binding)
	if t.slots[i] = id + 1; 2*t.nodes.Len() > len(t.slots) {
		t.rehash()
	}
	return id
}

func (t *tree) add(n node, changes []lifted.Literal, binding lifted.Binding) nodeID {
	id := nodeID(t.nodes.Len())
	if n.unmet == 0 && len(t.derivedGoals) == 0 {
		t.goal = id
	}
	t.nodes.Append(n)
	t.changes.add(changes)
	t.bindings.add(binding)
	return id
}

// rehash doubles the hash table. If the meter stops it leaves nodes out, which then no longer matters.
func (t *tree) rehash() {
	t.slots = make([]nodeID, 2*len(t.slots))
	mask := uint32(len(t.slots) - 1)
	for id := root; int(id) < t.nodes.Len() && t.meter.Spend(3) == nil; id++ {
		i := t.node(id).hash & mask
		for t.slots[i] != 0 {
			i = (i + 1) & mask
		}
		t.slots[i] = id + 1
	}
}

// difference returns a literal of either sign for each atom in which a node differs from the current state
// with the given changes. Those are the atoms that change an odd number of times on the way between them.
func (t *tree) difference(id nodeID, changes []lifted.Literal) []lifted.Literal {
	path, passed := packed.AppendShort(t.path[:0], changes), 0
	for other := t.current; id != other; passed++ {
		if t.node(id).depth < t.node(other).depth {
			id, other = other, id
		}
		path, id = packed.AppendShort(path, t.changes.at(id)), t.node(id).parent
	}
	for _, l := range path {
		t.flipped[l.Atom()/64] ^= 1 << (uint(l.Atom()) % 64)
	}
	t.meter.Charge(passWork*passed + len(path))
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
	t.moveTo(id)
	t.countDerivedGoals()
}

// pass is visit for a state on the way to another. It spends at most half of the work on derived goals.
func (t *tree) pass(id nodeID) {
	if t.moveTo(id); t.meter.Spent() >= t.nextCount {
		t.countDerivedGoals()
	}
}

func (t *tree) moveTo(id nodeID) {
	for _, l := range t.difference(id, nil) {
		value := !t.fluents.Has(int(l.Atom()))
		t.fluents.Put(int(l.Atom()), value)
		t.Set(l.Atom().Literal(value))
		t.unmetStored += t.goalsLost(l.Atom().Literal(value))
		t.meter.Charge(setWork)
	}
	t.current = id
}

// planTo returns the steps from the root to a node.
func (t *tree) planTo(id nodeID) []lifted.Step {
	plan := make([]lifted.Step, t.node(id).depth)
	for ; id != root; id = t.node(id).parent {
		n := t.node(id)
		plan[n.depth-1] = lifted.Step{Schema: t.Task().Schemas()[n.schema], Binding: slices.Clone(t.bindings.at(id))}
	}
	return plan
}
