package liftedsearch

import (
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/search"
)

// world is what the strategies share.
type world struct {
	*tree
	generator *lifted.Generator
	pruning   symmetryPruning
	gauge     *progress.Gauge
	stats     search.Stats
	changes   []lifted.Literal // scratch
}

// symmetryPruning is how the search uses symmetry. The zero value uses none.
type symmetryPruning struct {
	symmetry  *lifted.Symmetry
	leftOut   bool // some state or step
	fruitless int  // how many states have been met since the last that was left out or lost a step

	node       nodeID // the last one met
	isColoured bool
	signature  uint64
}

// Colouring a state can cost as much as expanding it. After so many states without a gain, it is only sampled.
const symmetryPatience, symmetrySample = 64, 16

func (l *symmetryPruning) recordGain() { l.leftOut, l.fruitless = true, 0 }

func newWorld(meter *limit.Meter, gauge *progress.Gauge, state *lifted.State, seed uint64) *world {
	w := &world{tree: newTree(meter, state), generator: state.NewGenerator(), gauge: gauge}
	if symmetry := state.NewSymmetry(); !symmetry.Trivial() {
		w.pruning = symmetryPruning{symmetry: symmetry, node: noNode}
	}
	if seed != 0 {
		w.generator.Shuffle(seed)
	}
	return w
}

func (w *world) isOver() bool { return w.goal != noNode || w.meter.Err() != nil }

// colour colours the objects for the current state if that is worth a try, and reports whether it did.
func (w *world) colour() bool {
	l := &w.pruning
	if l.symmetry != nil && l.node != w.current {
		l.node, l.fruitless = w.current, l.fruitless+1
		if l.isColoured = l.fruitless < symmetryPatience || l.fruitless%symmetrySample == 0; l.isColoured {
			l.signature = l.symmetry.Colour(w.trueFluents())
		}
	}
	return l.isColoured
}

// changesOf returns the literals that a step would make true. They are valid until the next call.
func (w *world) changesOf(step lifted.Step) []lifted.Literal {
	w.changes = w.generator.AppendChanges(w.changes[:0], step)
	w.fit()
	return w.changes
}

// countState records a state that got no estimate.
func (w *world) countState() {
	w.stats.Evaluated++
	w.gauge.Evaluated(-1)
}
