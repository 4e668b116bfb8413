package heuristic

import (
	"math"
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/internal/xslices"
	"github.com/cairn-planner/cairn/pddl/ground"
)

type (
	// node is a fact, or past the facts a conjunction that several effects share, or past those a
	// choice, which is reached with the first of its members.
	node int32
	// gateID numbers the gates of a stage.
	gateID int32
)

// network is a task without its deletes, in the form that is quickest to explore. It is immutable.
type network struct {
	numNodes int
	steps    stage   // effects: their outputs arrive one layer later
	rules    stage   // rules and shared conjunctions: their outputs arrive at once
	free     []node  // negations of derived facts, which the relaxation does not track
	weights  []int32 // by effect; nil when all actions cost the same

	// Only in a factored network.
	plain   *network
	choices packed.Lists[node] // by node: the choices that it is a member of, counted from the first
}

// size is about the work of exploring all of the network.
func (n *network) size() int {
	return len(n.steps.inputs.Items()) + len(n.steps.outputs.Items()) + 2*len(n.steps.sizes) + 3*len(n.choices.Items()) + 8*n.numNodes
}

// A stage is a set of gates. A gate opens when all its inputs are reached, and stands for all effects
// with those conditions.
type stage struct {
	inputs  packed.ListSet[node] // ascending
	outputs packed.Lists[output]
	feeds   packed.Lists[gateID] // by node
	sizes   []uint8              // by gate: the number of inputs
}

type output struct {
	node   node
	effect ground.Effect // unused for a rule
}

// maxInputs lets a byte count a gate's inputs, which keeps the counters in the cache.
const maxInputs = math.MaxUint8

type networkKey struct{}

func networkOf(task *ground.Task) *network {
	return task.Shared(networkKey{}, func() any { return newNetwork(task) }).(*network)
}

type networkBuilder struct {
	*network
	stepGates, ruleGates stageBuilder
}

func newNetwork(task *ground.Task) *network {
	b := networkBuilder{
		network:   &network{numNodes: task.NumFacts(), weights: weightsOf(task)},
		stepGates: newStageBuilder(task.NumEffects()),
		ruleGates: newStageBuilder(task.NumRules()),
	}
	var precondition, inputs []node
	for a := range ground.Action(task.NumActions()) {
		precondition = xslices.AppendAs(precondition[:0], task.Precondition(a))
		first, end := task.ConditionalEffects(a)
		if end-first > 1 && len(precondition) > 1 {
			precondition = append(precondition[:0], b.conjunction(precondition))
		}
		b.addEffect(precondition, ground.Effect(a), task.Add(ground.Effect(a)))
		for e := first; e < end; e++ {
			inputs = xslices.AppendAs(append(inputs[:0], precondition...), task.Condition(e))
			slices.Sort(inputs)
			b.addEffect(inputs, e, task.Add(e))
		}
	}
	for r := range ground.Rule(task.NumRules()) {
		head, body := task.Rule(r)
		inputs = xslices.AppendAs(inputs[:0], body)
		b.ruleGates.connect(b.ruleGates.gate(b.narrowed(inputs)), output{node: node(head)})
	}
	for f := ground.Fact(task.NumFacts() - 1); f >= 0 && task.IsDerived(f); f-- {
		if task.IsNegation(f) {
			b.free = append(b.free, node(f))
		}
	}
	b.steps, b.rules = b.stepGates.finish(b.numNodes, b.weights), b.ruleGates.finish(b.numNodes, nil)
	return b.network
}

// weightsOf scales the action costs to small whole numbers. They only choose between supporters that
// are equally early.
func weightsOf(task *ground.Task) []int32 {
	cheapest, dearest := math.Inf(1), 0.0
	for a := range ground.Action(task.NumActions()) {
		cheapest, dearest = min(cheapest, task.Cost(a)), max(dearest, task.Cost(a))
	}
	if cheapest >= dearest {
		return nil
	}
	const spread = 100
	weights := make([]int32, task.NumEffects())
	for e := range weights {
		weights[e] = 1 + int32(min(spread, dearest)*(task.Cost(task.ActionOf(ground.Effect(e)))/dearest))
	}
	return weights
}

func (b *networkBuilder) addEffect(inputs []node, e ground.Effect, adds []ground.Fact) {
	if len(adds) == 0 {
		return
	}
	gate := b.stepGates.gate(b.narrowed(inputs))
	for _, f := range adds {
		b.stepGates.connect(gate, output{node(f), e})
	}
}

// conjunction returns a new node that is reached when all the inputs are.
func (b *networkBuilder) conjunction(inputs []node) node {
	gate := b.ruleGates.gate(b.narrowed(inputs))
	b.ruleGates.connect(gate, output{node: node(b.numNodes)})
	b.numNodes++
	return node(b.numNodes - 1)
}

// narrowed returns at most maxInputs nodes that together mean the same as the inputs.
func (b *networkBuilder) narrowed(inputs []node) []node {
	for len(inputs) > maxInputs {
		var fewer []node
		for chunk := range slices.Chunk(inputs, maxInputs) {
			fewer = append(fewer, b.conjunction(chunk))
		}
		inputs = fewer
	}
	return inputs
}

type stageBuilder struct {
	inputs  packed.ListSet[node]
	outputs []output
	gates   []gateID // by output
}

func newStageBuilder(gates int) stageBuilder {
	return stageBuilder{
		inputs:  packed.NewListSet[node](gates),
		outputs: make([]output, 0, 2*gates),
		gates:   make([]gateID, 0, 2*gates),
	}
}

func (b *stageBuilder) gate(inputs []node) gateID { return gateID(b.inputs.Insert(inputs)) }

func (b *stageBuilder) connect(gate gateID, out output) {
	b.outputs, b.gates = append(packed.Grow(b.outputs, 1), out), append(packed.Grow(b.gates, 1), gate)
}

// finish keeps, of a gate's outputs to one node, only the cheapest.
func (b *stageBuilder) finish(numNodes int, weights []int32) stage {
	s := stage{inputs: b.inputs, sizes: make([]uint8, b.inputs.Len())}
	s.feeds = packed.Invert[gateID](&s.inputs.Lists, numNodes)
	s.outputs = packed.Bucket(b.outputs, b.gates, len(s.sizes))
	place := make([]int32, numNodes) // where a node may be among the outputs kept so far
	s.outputs.Shrink(func(outputs []output) []output {
		kept := outputs[:0]
		for _, out := range outputs {
			if i := int(place[out.node]); i >= len(kept) || kept[i].node != out.node {
				place[out.node] = int32(len(kept))
				kept = append(kept, out)
			} else if weights != nil && weights[out.effect] < weights[kept[i].effect] {
				kept[i] = out
			}
		}
		return kept
	})
	for gate := range s.sizes {
		s.sizes[gate] = uint8(len(s.inputs.At(gate)))
	}
	return s
}
