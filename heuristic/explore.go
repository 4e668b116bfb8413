package heuristic

import (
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
	resolved                   []node
	work                       int
}

type support struct {
	gate   gateID        // or, for a choice, the member that was reached
	effect ground.Effect // byRule if the gate is a rule's
}

const byRule ground.Effect = -1

func newExploration(n *network, additive *additive) exploration {
	return exploration{
		additive:     additive,
		network:      n,
		layer:        slices.Repeat([]int32{unreached}, n.numNodes),
		effort:       make([]int32, n.numNodes),
		support:      make([]support, n.numNodes),
		reached:      make([]node, 0, n.numNodes),
		stepCounters: newCounters(&n.steps),
		ruleCounters: newCounters(&n.rules),
	}
}

// explore reports whether the goal can be reached from a state when deletes are ignored.
func (x *exploration) explore(state ground.State, goal []ground.Fact) bool {
	if x.additive != nil {
		return x.exploreAdditive(state, goal)
	}
	x.start(state)
	for layer, fed, chosen := int32(0), x.numGiven, 0; ; layer++ {
		if len(x.rules.sizes) > 0 {
			x.applyRules(layer, fed)
		}
		for len(goal) > 0 && x.layer[goal[0]] != unreached {
			goal = goal[1:]
		}
		if len(goal) == 0 {
			return true
		}
		if x.plain != nil {
			x.reached = x.choose(x.reached, chosen)
		}
		x.work += x.stepCounters.feed(&x.steps, x.reached[fed:])
		fed, chosen = len(x.reached), len(x.reached)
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
