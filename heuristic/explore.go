package heuristic

import (
	"bytes"
	"math"
	"slices"

	"github.com/cairn-planner/cairn/pddl/ground"
)

const (
	unreached = math.MaxInt32
	maxEffort = 1 << 22 // keeps the sum over a gate's inputs within an int32
)

// exploration builds relaxed planning graphs, layer by layer, up to the goal.
type exploration struct {
	*network
	additive *additive // nil to explore by layers

	layer    []int32   // by node: the first layer that holds it
	effort   []int32   // by node: the additive estimate, among its earliest supporters
	support  []support // by node: the supporter with the least effort
	reached  []node    // in the order of their layers
	numGiven int       // how many of those hold in the state

	stepCounters, ruleCounters counters
	facts, previous            []ground.Fact // of this state and of the one before
	work                       int
}

type support struct {
	gate   gateID
	effect ground.Effect // byRule if the gate is a rule's
}

const byRule ground.Effect = -1

// counters tracks the gates of a stage.
type counters struct {
	// given counts the inputs that the state itself leaves unmet. Consecutive states differ
	// little, so it is updated, not recounted.
	given []uint8
	unmet []uint8
	open  []gateID // opened and not yet followed; has room for one more than all gates
}

func newExploration(task *ground.Task) exploration {
	n := networkOf(task)
	return exploration{
		network:      n,
		layer:        slices.Repeat([]int32{unreached}, n.numNodes),
		effort:       make([]int32, n.numNodes),
		support:      make([]support, n.numNodes),
		reached:      make([]node, 0, n.numNodes),
		stepCounters: newCounters(&n.steps),
		ruleCounters: newCounters(&n.rules),
	}
}

func newCounters(s *stage) counters {
	return counters{given: slices.Clone(s.sizes), unmet: make([]uint8, len(s.sizes)), open: make([]gateID, 0, len(s.sizes)+1)}
}

// explore reports whether the goal can be reached from a state when deletes are ignored.
func (x *exploration) explore(state ground.State, goal []ground.Fact) bool {
	if x.additive != nil {
		return x.exploreAdditive(state, goal)
	}
	x.start(state)
	for layer, fed := int32(0), x.numGiven; ; layer++ {
		if len(x.rules.sizes) > 0 {
			x.applyRules(layer, fed)
		}
		for len(goal) > 0 && x.layer[goal[0]] != unreached {
			goal = goal[1:]
		}
		if len(goal) == 0 {
			return true
		}
		x.work += x.stepCounters.feed(&x.steps, x.reached[fed:])
		fed = len(x.reached)
		if x.applySteps(layer + 1); len(x.reached) == fed {
			return false
		}
	}
}

// start fills layer 0.
func (x *exploration) start(state ground.State) {
	for _, n := range x.reached {
		x.layer[n] = unreached
	}
	x.work += len(x.reached) + (len(x.steps.sizes)+len(x.rules.sizes))/32
	x.reached = x.reached[:0]
	x.facts, x.previous = state.AppendFacts(x.previous[:0]), x.facts
	for _, f := range x.previous {
		if !state.Holds(f) {
			x.adjust(node(f), +1)
		}
	}
	old := x.previous
	for _, f := range x.facts {
		for len(old) > 0 && old[0] < f {
			old = old[1:]
		}
		if len(old) == 0 || old[0] != f {
			x.adjust(node(f), -1)
		}
		x.layer[f], x.effort[f] = 0, 0
		x.reached = append(x.reached, node(f))
	}
	x.work += 2 * len(x.facts)
	x.numGiven = len(x.reached)
	for _, n := range x.free {
		if x.layer[n] == unreached {
			x.layer[n], x.effort[n], x.support[n] = 0, 0, support{noGate, byRule}
			x.reached = append(x.reached, n)
		}
	}
	x.stepCounters.restart()
	x.ruleCounters.restart()
}

const noGate gateID = -1

func (x *exploration) adjust(n node, change int8) {
	x.stepCounters.adjust(x.steps.feeds.At(int(n)), change)
	x.ruleCounters.adjust(x.rules.feeds.At(int(n)), change)
	x.work += len(x.steps.feeds.At(int(n))) / 2
}

func (c *counters) adjust(gates []gateID, change int8) {
	given := c.given
	for _, gate := range gates {
		given[gate] += uint8(change)
	}
}

// restart opens the gates that the state satisfies.
func (c *counters) restart() {
	copy(c.unmet, c.given)
	c.open = c.open[:0]
	for gate := 0; ; gate++ {
		skip := bytes.IndexByte(c.given[gate:], 0)
		if skip < 0 {
			return
		}
		gate += skip
		c.open = append(c.open, gateID(gate))
	}
}

// feed counts the nodes as reached, and returns the work that took. It is the innermost loop of the
// planner, and has no branch on whether a gate opens, since that cannot be predicted.
func (c *counters) feed(s *stage, nodes []node) (work int) {
	unmet, open, count := c.unmet, c.open[:cap(c.open)], len(c.open)
	for _, n := range nodes {
		gates := s.feeds.At(int(n))
		work += len(gates)
		for _, gate := range gates {
			left := unmet[gate] - 1
			unmet[gate] = left
			open[count] = gate
			count += int((uint32(left) - 1) >> 31) // 1 if left is 0
		}
	}
	c.open = open[:count]
	return work/2 + 3*len(nodes)
}

// applySteps follows the open effect gates into the next layer.
func (x *exploration) applySteps(next int32) {
	layer := x.layer
	work := 0
	for _, gate := range x.stepCounters.open {
		outputs := x.steps.outputs.At(int(gate))
		work += len(outputs)
		for i := range outputs {
			if layer[outputs[i].node] >= next {
				x.offer(gate, outputs[i:], next)
				break
			}
		}
	}
	x.work += work/2 + len(x.stepCounters.open)
	x.stepCounters.open = x.stepCounters.open[:0]
}

// offer makes a gate the supporter of each output for which it is the earliest, then the easiest,
// and then the one that ties up the fewest facts.
func (x *exploration) offer(gate gateID, outputs []output, next int32) {
	base := x.effortOf(x.steps.inputs.At(int(gate)))
	x.work += 4
	for _, out := range outputs {
		n := out.node
		if x.layer[n] < next {
			continue
		}
		effort := base + 1
		if x.weights != nil {
			effort = base + x.weights[out.effect]
		}
		if x.layer[n] == unreached {
			x.layer[n] = next
			x.reached = append(x.reached, n)
		} else if effort > x.effort[n] || effort == x.effort[n] && x.steps.sizes[gate] >= x.steps.sizes[x.support[n].gate] {
			continue
		}
		x.effort[n], x.support[n] = effort, support{gate, out.effect}
	}
}

// applyRules adds to a layer all that the rules derive from the nodes reached since fed.
func (x *exploration) applyRules(layer int32, fed int) {
	c := &x.ruleCounters
	for {
		x.work += c.feed(&x.rules, x.reached[fed:])
		if fed = len(x.reached); len(c.open) == 0 {
			return
		}
		for _, gate := range c.open {
			for _, out := range x.rules.outputs.At(int(gate)) {
				if x.layer[out.node] < layer || x.layer[out.node] == layer && x.effort[out.node] == 0 {
					continue
				}
				// Only a strictly easier supporter takes over, so none can rest on its own head.
				effort := x.effortOf(x.rules.inputs.At(int(gate)))
				if x.layer[out.node] == unreached {
					x.layer[out.node] = layer
					x.reached = append(x.reached, out.node)
				} else if effort >= x.effort[out.node] {
					continue
				}
				x.effort[out.node], x.support[out.node] = effort, support{gate, byRule}
			}
		}
		x.work += 3 * len(c.open)
		c.open = c.open[:0]
	}
}

func (x *exploration) effortOf(inputs []node) (sum int32) {
	for _, n := range inputs {
		sum += x.effort[n]
	}
	return min(sum, maxEffort)
}
