package lmcut

import (
	"math"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

const (
	unreached = math.MaxInt32
	// maxLevel keeps sums from overflowing.
	maxLevel = 1 << 30
)

// hmax gives each fact a level: the cost of the cheapest way to it, where a condition costs as much as
// its dearest fact.
type hmax struct {
	graph
	costs  []int32 // by action: what the landmarks have left
	levels []int32 // by fact
	gates  []gateState
	closed []gateState // the gates before an exploration
	queue  packed.Queue[ground.Fact]
	facts  []ground.Fact
	work   int
}

type gateState struct {
	// level is that of the supporter. Before the gate opens it is minus the number of inputs not reached.
	level int32
	// supporter is an input with the highest level, or NoFact.
	supporter ground.Fact
}

func newHmax(g graph) hmax {
	h := hmax{graph: g, costs: make([]int32, g.free+1), levels: make([]int32, g.numFacts()), gates: make([]gateState, g.inputs.Len())}
	for i := range g.inputs.Len() {
		h.closed = append(h.closed, gateState{-int32(len(g.inputs.At(i))), ground.NoFact})
	}
	return h
}

// explore finds the levels in a state. It stops early only if the goal costs nothing.
func (h *hmax) explore(state ground.State) {
	levels, gates := h.levels, h.gates
	copy(gates, h.closed)
	for f := range levels {
		levels[f] = unreached
	}
	h.queue.Reset()
	h.facts = append(state.AppendFacts(h.facts[:0]), h.always)
	for _, f := range h.facts {
		levels[f] = 0
		h.queue.Push(0, f)
	}
	h.work += len(gates)/8 + len(levels)/4
	for levels[h.done] != 0 {
		level, f, ok := h.queue.Pop()
		if !ok {
			return
		}
		if level > levels[f] {
			continue
		}
		readers := h.readers.At(int(f))
		h.work += 6 + len(readers)/2
		for _, g := range readers {
			s := &gates[g]
			if s.level++; s.level == 0 {
				*s = gateState{level, f}
				h.fire(g, level)
			}
		}
	}
}

func (h *hmax) fire(g gate, level int32) {
	outputs := h.outputs.At(int(g))
	h.work += 2 + len(outputs)/2
	for _, out := range outputs {
		h.offer(out.fact, level+h.costs[out.action])
	}
}

func (h *hmax) offer(f ground.Fact, level int32) {
	if level < h.levels[f] {
		h.lower(f, level)
	}
}

func (h *hmax) lower(f ground.Fact, level int32) {
	if level = min(level, maxLevel); level < h.levels[f] {
		h.levels[f] = level
		h.queue.Push(level, f)
	}
}

// cheapen lowers the cost of some actions, and the levels with it.
func (h *hmax) cheapen(actions []ground.Action, amount int32) {
	levels, gates := h.levels, h.gates
	h.queue.Reset()
	for _, a := range actions {
		h.costs[a] -= amount
		for _, y := range h.yields.At(int(a)) {
			if s := gates[y.gate]; s.supporter != ground.NoFact {
				h.offer(y.fact, s.level+h.costs[a])
			}
		}
	}
	h.work += 4 * len(actions)
	for levels[h.done] != 0 {
		level, f, ok := h.queue.Pop()
		if !ok {
			return
		}
		if level > levels[f] {
			continue
		}
		readers := h.readers.At(int(f))
		h.work += 6 + len(readers)/2
		for _, g := range readers {
			if gates[g].supporter == f {
				h.resupport(g)
			}
		}
	}
}

// resupport finds the supporter of a gate whose last one has fallen.
func (h *hmax) resupport(g gate) {
	old := h.gates[g]
	s := gateState{h.levels[old.supporter], old.supporter}
	inputs := h.inputs.At(int(g))
	h.work += 2 + len(inputs)/2
	for _, f := range inputs {
		if level := h.levels[f]; level > s.level {
			s = gateState{level, f}
		}
	}
	if h.gates[g] = s; s.level < old.level {
		h.fire(g, s.level)
	}
}
