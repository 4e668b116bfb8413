package improve

import (
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// neededActions returns actions that occur once in a plan, and without which no part of it is a plan. It chains back
// from the goal, through the facts that only one step can change as they must. A trial would find the same, but each
// trial may replay the rest of the plan.
func neededActions(task *ground.Task, plan []ground.Action) bitset.Set {
	n := necessity{
		task: task, initial: task.Initial(), occurrences: make([]int32, task.NumActions()),
		mustChange: bitset.New(task.NumFacts()), needed: bitset.New(task.NumActions()),
	}
	for _, a := range plan {
		n.occurrences[a]++
	}
	n.require(true, task.Goal()...)
	for next := 0; next < len(n.queue); next++ { //nolint:intrange // the queue grows
		n.pursue(n.queue[next])
	}
	return n.needed
}

type necessity struct {
	task        *ground.Task
	initial     ground.State
	occurrences []int32 // by action

	mustChange bitset.Set // the facts that leave their initial value at some time
	queue      []ground.Fact
	needed     bitset.Set
}

// require notes that some facts have a value at some time.
func (n *necessity) require(value bool, facts ...ground.Fact) {
	for _, f := range facts {
		if n.initial.Holds(f) != value && n.mustChange.Insert(int(f)) {
			n.queue = append(n.queue, f)
		}
	}
}

func (n *necessity) pursue(f ground.Fact) {
	task, value := n.task, !n.initial.Holds(f)
	switch {
	case task.IsNegation(f):
		n.require(!value, task.Opposite(f))
	case task.IsDerived(f):
		// A true fact has a true body, and a false one has only false bodies.
		for _, rule := range task.Definers(f) {
			if _, body := task.Rule(rule); value && len(task.Definers(f)) == 1 || !value && len(body) == 1 {
				n.require(value, body...)
			}
		}
	case value:
		n.requireOneOf(task.Adders(f))
	default:
		n.requireOneOf(task.Deleters(f))
	}
}

func (n *necessity) requireOneOf(effects []ground.Effect) {
	var only ground.Effect
	chances := int32(0)
	for _, e := range effects {
		if times := n.occurrences[n.task.ActionOf(e)]; times > 0 {
			only, chances = e, chances+times
		}
	}
	if chances != 1 {
		return
	}
	a := n.task.ActionOf(only)
	if n.needed.Insert(int(a)) {
		n.require(true, n.task.Precondition(a)...)
	}
	if only != ground.Effect(a) {
		n.require(true, n.task.Condition(only)...)
	}
}
