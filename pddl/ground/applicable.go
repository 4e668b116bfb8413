package ground

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/internal/xslices"
)

// preconditionTree finds the applicable actions without looking at the others. It is a trie over
// preconditions, each sorted with the fact least likely to hold first.
type preconditionTree struct {
	always []Action               // have no precondition
	roots  bitset.Set             // the facts that come first in some precondition
	below  packed.Lists[treeNode] // by such a fact: its subtree in preorder
}

// treeNode tests a fact, or else yields an action.
type treeNode struct {
	fact Fact  // NoFact in a leaf
	link int32 // where to go on if the fact is false; in a leaf, the action
}

// AppendApplicable appends the actions whose preconditions hold in a state.
func (sim *Simulator) AppendApplicable(list []Action, s State) []Action {
	tree := sim.task.preconditionTree.get(sim.task.buildPreconditionTree)
	list = append(list, tree.always...)
	for i, word := range s.facts {
		for word &= tree.roots[i]; word != 0; word &= word - 1 {
			nodes := tree.below.At(i*64 + bits.TrailingZeros64(word))
			for next := 0; next < len(nodes); next++ {
				if node := nodes[next]; node.fact == NoFact {
					list = append(list, Action(node.link))
				} else if !s.Holds(node.fact) {
					next = int(node.link) - 1
				}
			}
		}
	}
	return list
}

func (t *Task) buildPreconditionTree() preconditionTree {
	tree := preconditionTree{roots: bitset.New(t.NumFacts())}
	order := t.factsByRarity()
	rank := make([]Fact, len(order))
	for i, f := range order {
		rank[f] = Fact(i)
	}
	paths := packed.NewLists[Fact](t.numActions, len(t.condition.Items())) // preconditions as ranks
	var path, firsts []Fact
	var actions []Action
	for a := range Action(t.numActions) {
		path = path[:0]
		for _, f := range t.Precondition(a) {
			path = append(path, rank[f])
		}
		if paths.Append(sortedSet(path)); len(path) == 0 {
			tree.always = append(tree.always, a)
		} else {
			actions, firsts = append(packed.Grow(actions, 1), a), append(packed.Grow(firsts, 1), order[path[0]])
		}
	}
	byFirst := packed.Bucket(actions, firsts, t.NumFacts())
	var nodes []treeNode
	for f := range t.NumFacts() {
		nodes = appendSubtree(nodes[:0], byFirst.At(f), &paths, order)
		tree.below.Append(nodes)
		tree.roots.Put(f, len(nodes) > 0)
	}
	return tree
}

// appendSubtree lays out actions whose paths share their first fact.
func appendSubtree(nodes []treeNode, actions []Action, paths *packed.Lists[Fact], order []Fact) []treeNode {
	slices.SortFunc(actions, func(a, b Action) int {
		return cmp.Or(slices.Compare(paths.At(int(a)), paths.At(int(b))), cmp.Compare(a, b))
	})
	open := make([]int, 0, 16) // the nodes on the path to the last leaf
	closeFrom := func(depth int) {
		for _, node := range open[depth:] {
			nodes[node].link = int32(len(nodes))
		}
		open = open[:depth]
	}
	for _, a := range actions {
		path, shared := paths.At(int(a))[1:], 0
		for shared < min(len(open), len(path)) && nodes[open[shared]].fact == order[path[shared]] {
			shared++
		}
		closeFrom(shared)
		for _, rank := range path[shared:] {
			open = append(open, len(nodes))
			nodes = append(nodes, treeNode{fact: order[rank]})
		}
		nodes = append(nodes, treeNode{NoFact, int32(a)})
	}
	closeFrom(0)
	return nodes
}

// factsByRarity guesses how seldom each fact holds, from the initial state and the size of its
// largest mutex group, and returns the rarest first.
func (t *Task) factsByRarity() []Fact {
	const classes = 34
	class := make([]int32, t.NumFacts())
	for f := range t.numFacts {
		if class[f] = classes - 4; t.initial.Holds(f) {
			class[f] = classes - 1
		}
	}
	for g := range Group(t.NumGroups()) {
		for _, f := range t.Group(g) {
			class[f] = min(class[f], max(0, classes-1-int32(bits.Len(uint(len(t.Group(g)))))))
		}
	}
	byClass := packed.Bucket(xslices.Sequence[Fact](t.NumFacts()), class, classes)
	return byClass.Items()
}
