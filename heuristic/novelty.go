package heuristic

import (
	"math/bits"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Novelty is the width measure of Lipovetzky and Geffner (2017). Among the states of one class, a
// state has novelty 1 if it is the first to hold some fact, 2 if it is the first to hold some pair of
// facts, and otherwise 3.
type Novelty struct {
	numFacts int // those that count: derived facts only repeat the others
	classes  map[int]*noveltyClass
	rows     packed.Rows[uint64]
	maxRows  int

	facts, fresh []ground.Fact
	state, empty bitset.Set
	work         int
}

type noveltyClass struct {
	seen   bitset.Set
	counts []uint16 // by fact
	rowOf  []int32  // by fact: the row, plus one, of the facts seen with it; nil if there is no room
}

// Past these sizes, pairs are no longer tracked.
const (
	maxPairBytes = 256 << 20
	maxPairFacts = 1 << 15
)

// NewNovelty returns a measure that has seen no state.
func NewNovelty(task *ground.Task) *Novelty {
	n := &Novelty{classes: map[int]*noveltyClass{}}
	for n.numFacts < task.NumFacts() && !task.IsDerived(ground.Fact(n.numFacts)) && !(NoNeg && task.IsNegation(ground.Fact(n.numFacts))) {
		n.numFacts++
	}
	n.state, n.empty = bitset.New(n.numFacts), bitset.New(n.numFacts)
	n.rows = packed.NewRows[uint64](len(n.state))
	if n.numFacts <= maxPairFacts {
		n.maxRows = maxPairBytes / (8*len(n.state) + 8)
	}
	return n
}

// Measure returns the novelty of a state in a class, and remembers the state. If parent is not nil,
// it is a similar state that has been measured in the same class, which saves work.
func (n *Novelty) Measure(class int, state ground.State, parent *ground.State) int {
	c := n.class(class)
	n.load(state, parent)
	novelty := 3
	for _, f := range n.fresh {
		if c.seen.Insert(int(f)) {
			novelty = 1
		}
	}
	if c.rowOf == nil {
		return novelty
	}
	if !n.reserveRows(c) {
		return novelty
	}
	for _, f := range n.fresh {
		row := n.rows.At(int(c.rowOf[f] - 1))
		for i, word := range n.state {
			for unseen := word &^ row[i]; unseen != 0; unseen &= unseen - 1 {
				novelty = min(novelty, 2)
				if other := ground.Fact(i*64 + bits.TrailingZeros64(unseen)); parent != nil {
					bitset.Set(n.rows.At(int(c.rowOf[other] - 1))).Add(int(f))
					n.work += 2
				}
			}
			row[i] |= word
		}
	}
	n.work += len(n.fresh) * (4 + len(n.state)/2)
	return novelty
}

// Rarity returns how many states of the class have held the rarest fact of the state last measured
// (Rosa and Lipovetzky, 2024), and counts that state.
func (n *Novelty) Rarity(class int) int {
	c := n.class(class)
	if c.counts == nil {
		c.counts = make([]uint16, n.numFacts)
	}
	rarest := uint16(1<<16 - 1)
	for _, f := range n.facts {
		if int(f) >= n.numFacts {
			break
		}
		count := c.counts[f]
		rarest = min(rarest, count)
		c.counts[f] = min(count, 1<<16-2) + 1
	}
	n.work += len(n.facts)
	return int(rarest)
}

// Work returns about how many steps of an inner loop the last Measure took.
func (n *Novelty) Work() int { return n.work }

func (n *Novelty) class(key int) *noveltyClass {
	c := n.classes[key]
	if c == nil {
		c = &noveltyClass{seen: bitset.New(n.numFacts)}
		if n.maxRows -= 32; n.rows.Len() < n.maxRows { // rowOf is as large as 32 rows
			c.rowOf = make([]int32, n.numFacts)
		}
		n.classes[key] = c
	}
	return c
}

func (n *Novelty) load(state ground.State, parent *ground.State) {
	clear(n.state)
	n.facts, n.fresh = state.AppendFacts(n.facts[:0]), n.fresh[:0]
	for _, f := range n.facts {
		if int(f) >= n.numFacts {
			break
		}
		if n.state.Add(int(f)); parent == nil || !parent.Holds(f) {
			n.fresh = append(n.fresh, f)
		}
	}
	n.work = 10 + 2*len(n.facts) + len(n.state)/2
}

// reserveRows gives each fresh fact its row, or ends the tracking of pairs in the class.
func (n *Novelty) reserveRows(c *noveltyClass) bool {
	for _, f := range n.fresh {
		if c.rowOf[f] != 0 {
			continue
		}
		if n.rows.Len() >= n.maxRows {
			c.rowOf = nil
			return false
		}
		n.rows.Append(n.empty...)
		c.rowOf[f] = int32(n.rows.Len())
		n.work += 2 * len(n.empty)
	}
	return true
}

var NoNeg bool
