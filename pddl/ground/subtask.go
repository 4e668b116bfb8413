package ground

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/internal/xslices"
)

// A Subtask is a task cut down to some of its actions, with the way back to the original.
type Subtask struct {
	task    *Task
	facts   []Fact   // the original of each fact
	actions []Action // the original of each action
}

// Restrict returns the task that has only the given actions and the facts that they or the goal
// touch. The start state must be reachable. The work is in proportion to the result.
func (t *Task) Restrict(actions []Action, start State, goal []Fact) *Subtask {
	touched := packed.NewTable[Fact](1, t.NumFacts())
	touch := func(facts []Fact) {
		for i := range facts {
			touched.Insert(facts[i : i+1])
		}
	}
	touchEffect := func(e Effect) {
		touch(t.Condition(e))
		touch(t.Add(e))
		touch(t.Delete(e))
	}
	touch(goal)
	for _, a := range actions {
		touchEffect(Effect(a))
		for e, end := t.ConditionalEffects(a); e < end; e++ {
			touchEffect(e)
		}
		for condition := range t.Surcharges(a) {
			touch(condition)
		}
	}
	facts := make([]Fact, 0, touched.Len())
	for i := 0; i < touched.Len(); i++ { //nolint:intrange // the table grows
		f := touched.At(i)[0]
		facts = append(facts, f)
		if t.IsNegation(f) {
			touch(t.opposite[f : f+1])
		} else if t.IsDerived(f) {
			for _, rule := range t.Definers(f) {
				touch(t.bodies.At(int(rule)))
			}
		}
	}
	slices.Sort(facts)
	renamed := make([]Fact, len(facts)) // by the number in touched
	for i := range facts {
		renamed[touched.Find(facts[i:i+1])] = Fact(i)
	}
	return t.project(facts, func(f Fact) Fact { return renamed[touched.Find([]Fact{f})] }, actions, start, goal)
}

// Disregarding returns the task with only some actions, at other costs, and as if some atoms always held. No
// condition may negate those atoms, and no cost be negative or depend on the state.
func (t *Task) Disregarding(meter *limit.Meter, isDisregarded func(Fact) bool, actions []Action, cost func(Action) float64) *Subtask {
	meter.Charge(instanceWork * len(actions))
	facts := slices.DeleteFunc(xslices.Sequence[Fact](t.NumFacts()), isDisregarded)
	renamed := slices.Repeat([]Fact{alwaysTrue}, t.NumFacts())
	for i, f := range facts {
		renamed[f] = Fact(i)
	}
	sub := t.project(facts, func(f Fact) Fact { return renamed[f] }, actions, t.initial, t.goal)
	sub.task.costs = xslices.Map(sub.actions, cost)
	return sub
}

// Task returns the smaller task. Its initial state and goal are those given to Restrict.
func (s *Subtask) Task() *Task { return s.task }

// Original returns the action of the original task that an action of the smaller one stands for.
func (s *Subtask) Original(a Action) Action { return s.actions[a] }

// OriginalFact is Original for a fact.
func (s *Subtask) OriginalFact(f Fact) Fact { return s.facts[f] }

// Lift writes a state of a subtask over a state of the simulator's task, which is its original.
// Atoms that the subtask lacks keep their values.
func (sim *Simulator) Lift(s *Subtask, from, to State) {
	for atom, original := range s.facts[:s.task.firstNegation] {
		sim.task.assign(to, []Fact{original}, from.Holds(Fact(atom)))
	}
	sim.derive(to)
}
