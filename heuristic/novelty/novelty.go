// Package novelty measures how unlike the states before it a state is.
package novelty

import (
	"context"
	"math"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// A Table compares each state with the earlier ones of its class. It looks only at atoms, since
// negations and derived facts repeat what they say.
//
// As a heuristic.Estimator it gives the width among all states, and the zero value is ready to start.
type Table struct {
	numAtoms ground.Fact
	classes  map[int]*classTable
	pairs    packed.Rows[uint64] // each the atoms that have been seen with one atom in one class
	bytes    int

	// Of the state last measured.
	class        *classTable
	facts, atoms []ground.Fact
	state, empty bitset.Set
	work         int
}

type classTable struct {
	rowOf  []int32  // by atom: its row of pairs plus one, once it has been added
	counts []uint16 // by atom: the states that held it; made on first use
}

// maxBytes bounds the tables. When they are full, all is forgotten.
const maxBytes = 256 << 20

// NewTable returns a table that has seen no state.
func NewTable(task *ground.Task) *Table {
	n := &Table{classes: map[int]*classTable{}}
	for int(n.numAtoms) < task.NumFacts() && !task.IsNegation(n.numAtoms) && !task.IsDerived(n.numAtoms) {
		n.numAtoms++
	}
	n.state, n.empty = bitset.New(int(n.numAtoms)), bitset.New(int(n.numAtoms))
	n.pairs = packed.NewRows[uint64](len(n.state))
	return n
}

// Start forgets all states.
func (n *Table) Start(_ context.Context, task *ground.Task, _ ground.State, _ []ground.Fact) error {
	*n = *NewTable(task)
	return nil
}

// Estimate is Width, with all states in one class.
func (n *Table) Estimate(state ground.State, _ int) int {
	n.facts = state.AppendFacts(n.facts[:0])
	return n.Width(0, state, n.facts)
}

// Width is the novelty of Lipovetzky and Geffner (2017), for the atoms that a state has just gained:
// 1 if one of them is new to the class, 2 if one is new beside some other atom, and otherwise 3. It
// remembers the state. The changes are the facts on which the state differs from its parent.
func (n *Table) Width(class int, state ground.State, changes []ground.Fact) int {
	n.load(class, state)
	width := 3
	for _, f := range changes {
		if f >= n.numAtoms || !state.Holds(f) {
			continue
		}
		if n.class.rowOf[f] == 0 {
			n.pairs.Append(n.empty...)
			n.class.rowOf[f], width = int32(n.pairs.Len()), 1
			n.bytes += 8 * len(n.empty)
			n.work += 2 * len(n.empty)
		}
		row := n.pairs.At(int(n.class.rowOf[f] - 1))
		var unseen uint64
		for i, word := range n.state {
			unseen |= word &^ row[i]
			row[i] |= word
		}
		if unseen != 0 {
			width = min(width, 2)
		}
		n.work += 10 + len(row)/2
	}
	return width
}

// Rarity returns how many earlier states of the class held the rarest atom of the state last given to
// Width (Rosa and Lipovetzky, 2024), and counts that state.
func (n *Table) Rarity() int {
	if n.class.counts == nil {
		n.class.counts = make([]uint16, n.numAtoms)
		n.bytes += 2 * int(n.numAtoms)
	}
	counts, rarest := n.class.counts, uint16(math.MaxUint16)
	for _, f := range n.atoms {
		rarest = min(rarest, counts[f])
		counts[f] = min(counts[f], math.MaxUint16-1) + 1
	}
	n.work += len(n.atoms) / 2
	return int(rarest)
}

// Work returns about how many steps of an inner loop the last state took.
func (n *Table) Work() int { return n.work }

func (n *Table) load(class int, state ground.State) {
	n.atoms = state.AppendFacts(n.atoms[:0])
	n.work = 10 + len(n.atoms) + len(n.state)/2
	clear(n.state)
	for i, f := range n.atoms {
		if f >= n.numAtoms {
			n.atoms = n.atoms[:i]
			break
		}
		n.state.Add(int(f))
	}
	if n.bytes > maxBytes {
		clear(n.classes)
		n.pairs.Clear()
		n.bytes = 0
	}
	if n.class = n.classes[class]; n.class == nil {
		n.class = &classTable{rowOf: make([]int32, n.numAtoms)}
		n.classes[class] = n.class
		n.bytes += 4 * int(n.numAtoms)
		n.work += int(n.numAtoms)
	}
}
