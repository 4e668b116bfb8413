package heuristic

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/ground"
)

// choose appends the choices that the nodes from first on are the first to reach. Of the members in one
// layer, the easiest is taken.
func (x *exploration) choose(nodes []node, first int) []node {
	layer, effort, base := x.layer, x.effort, node(x.plain.numNodes)
	for next := first; next < len(nodes); next++ {
		member := nodes[next]
		choices := x.choices.At(int(member))
		x.work += 2 + len(choices)
		for _, choice := range choices {
			n := base + choice
			if layer[n] == unreached {
				layer[n] = layer[member]
				nodes = append(nodes, n)
			} else if layer[n] < layer[member] || effort[n] <= effort[member] {
				continue
			}
			effort[n], x.support[n] = effort[member], support{gateID(member), byRule}
		}
	}
	return nodes
}

// resolve returns the step of the plain network that a supporter of a node stands for.
func (x *exploration) resolve(n node) (inputs []node, effect ground.Effect) {
	s := x.support[n]
	inputs = x.steps.inputs.At(int(s.gate))
	if x.plain == nil || len(inputs) == 0 || int(inputs[len(inputs)-1]) < x.plain.numNodes {
		return inputs, s.effect
	}
	x.resolved = x.resolved[:0]
	for _, input := range inputs {
		for int(input) >= x.plain.numNodes {
			input = node(x.support[input].gate)
		}
		x.resolved = append(x.resolved, input)
	}
	slices.Sort(x.resolved)
	outputs := x.plain.steps.outputs.At(x.plain.steps.inputs.Find(x.resolved))
	x.work += 24
	return x.resolved, outputs[slices.IndexFunc(outputs, func(out output) bool { return out.node == n })].effect
}
