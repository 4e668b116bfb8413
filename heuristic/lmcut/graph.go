package lmcut

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// A gate stands for all the effects and rules that have one condition.
type gate int32

// graph is a task without deletes. The effects of an action share its cost. Rules, and the step from the goals to
// the fact done, belong to an action that costs nothing. The negation of a derived fact counts as true.
type graph struct {
	always, done ground.Fact
	free         ground.Action

	inputs    packed.Lists[ground.Fact] // by gate; never empty
	readers   packed.Lists[gate]        // by fact
	outputs   packed.Lists[output]      // by gate
	achievers packed.Lists[achiever]    // by fact
	yields    packed.Lists[yield]       // by action
}

// Through a gate, an action adds a fact. Each of the three has a list of the other two.
type (
	output struct {
		action ground.Action
		fact   ground.Fact
	}
	achiever struct {
		gate   gate
		action ground.Action
	}
	yield struct {
		gate gate
		fact ground.Fact
	}
)

type graphBuilder struct {
	graph
	task       *ground.Task
	read       bitset.Set // the facts that some condition holds
	conditions packed.ListSet[ground.Fact]
	condition  []ground.Fact

	gates   []gate
	actions []ground.Action
	facts   []ground.Fact
}

func newGraph(task *ground.Task, goal []ground.Fact) graph {
	b := graphBuilder{task: task, read: readFacts(task, goal), conditions: packed.NewListSet[ground.Fact](task.NumEffects())}
	b.always, b.done, b.free = ground.Fact(task.NumFacts()), ground.Fact(task.NumFacts()+1), ground.Action(task.NumActions())
	b.read.Add(int(b.done))
	for e := range ground.Effect(task.NumEffects()) {
		a := task.ActionOf(e)
		b.link(a, task.Add(e), task.Precondition(a), task.Condition(e))
	}
	for r := range ground.Rule(task.NumRules()) {
		head, body := task.Rule(r)
		b.link(b.free, []ground.Fact{head}, body)
	}
	b.link(b.free, []ground.Fact{b.done}, goal)

	outputs, achievers, yields := make([]output, len(b.gates)), make([]achiever, len(b.gates)), make([]yield, len(b.gates))
	for i, g := range b.gates {
		outputs[i], achievers[i], yields[i] = output{b.actions[i], b.facts[i]}, achiever{g, b.actions[i]}, yield{g, b.facts[i]}
	}
	b.inputs = b.conditions.Lists
	b.readers = packed.Invert[gate](&b.inputs, b.numFacts())
	b.outputs = packed.Bucket(outputs, b.gates, b.inputs.Len())
	b.achievers = packed.Bucket(achievers, b.facts, b.numFacts())
	b.yields = packed.Bucket(yields, b.actions, int(b.free)+1)
	return b.graph
}

func (g *graph) numFacts() int { return int(g.done) + 1 }

func readFacts(task *ground.Task, goal []ground.Fact) bitset.Set {
	read := bitset.Of(task.NumFacts()+2, goal)
	for e := range ground.Effect(task.NumEffects()) {
		bitset.AddAll(read, task.Condition(e))
	}
	for r := range ground.Rule(task.NumRules()) {
		_, body := task.Rule(r)
		bitset.AddAll(read, body)
	}
	return read
}

// link lets an action add some facts where some conditions hold.
func (b *graphBuilder) link(a ground.Action, adds []ground.Fact, conditions ...[]ground.Fact) {
	b.condition = b.condition[:0]
	for _, condition := range conditions {
		for _, f := range condition {
			if !b.task.IsDerived(f) || !b.task.IsNegation(f) {
				b.condition = append(b.condition, f)
			}
		}
	}
	if len(b.condition) == 0 {
		b.condition = append(b.condition, b.always)
	}
	slices.Sort(b.condition)
	b.condition = slices.Compact(b.condition)
	for _, f := range adds {
		if b.read.Has(int(f)) && !slices.Contains(b.condition, f) {
			b.gates = append(b.gates, gate(b.conditions.Insert(b.condition)))
			b.actions, b.facts = append(b.actions, a), append(b.facts, f)
		}
	}
}
