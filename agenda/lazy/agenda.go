// Package lazy builds a task's goal agenda from its schemas, and follows it without grounding the task. Each
// few goals are solved on a subtask about a few objects, so the work for them does not grow with the world.
//
// A pass through the agenda goes down these steps:
//
//	follow       the entries in turn                               driver.go, entry.go
//	complete     a goal, after its parts if it stands for many     parts.go, backtrack.go
//	pursue       it alone or in a batch, after the near goals      pursue.go, schedule.go
//	secure       it, with foresight so that no later one is lost   rescue.go, lookahead.go
//	reach        it or an intermediate goal, among some objects    widen.go, or with foresight reach.go and rehearse.go
//	try          the subtask about those                           subtask.go
package lazy

import (
	"slices"

	"github.com/cairn-planner/cairn/agenda/internal/goalgraph"
	"github.com/cairn-planner/cairn/analysis/liftedorder"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// goalID numbers the goals of an Agenda, in task order.
type goalID = goalgraph.Node

// An Agenda is the entries of a task, with the state that it follows them in. It serves one goroutine.
type Agenda struct {
	meter *limit.Meter
	state *lifted.State

	goals    []lifted.Literal
	entries  [][]goalID
	before   goalgraph.Graph
	ordering *liftedorder.Ordering // nil if the goals are not ordered
}

// NewAgenda orders the goals by ≤h, or else puts them all in one entry. A goal that always holds is in none.
func NewAgenda(meter *limit.Meter, task *lifted.Task, ordered bool) (*Agenda, error) {
	state, err := task.NewState(meter)
	if err != nil {
		return nil, err
	}
	a := &Agenda{meter: meter, state: state}
	seen := bitset.New(2 * state.NumAtoms())
	a.goals = slices.DeleteFunc(slices.Clone(state.Goal()), func(goal lifted.Literal) bool {
		return !seen.Insert(int(goal)) || a.alwaysHolds(goal)
	})
	before := func([]goalID) ([]goalID, error) { return nil, nil }
	if ordered {
		if a.ordering, err = liftedorder.New(meter, state, a.goals); err != nil {
			return nil, err
		}
		before = a.ordering.Before
	}
	a.before, a.entries, err = goalgraph.Build(meter, len(a.goals), before)
	return a, err
}

func (a *Agenda) alwaysHolds(goal lifted.Literal) bool {
	return !a.isDerived(goal) && a.state.Holds(goal) && a.state.EachWayTo(goal.Not(), func(lifted.Way) bool { return false })
}

func (a *Agenda) isDerived(l lifted.Literal) bool {
	return a.state.Task().IsDerived(a.state.Predicate(l.Atom()))
}

func (a *Agenda) shareObject(x, y lifted.Literal) bool {
	return slices.ContainsFunc(a.state.Arguments(x.Atom()), func(o lifted.Object) bool { return slices.Contains(a.state.Arguments(y.Atom()), o) })
}

func (a *Agenda) allHold(literals []lifted.Literal) bool {
	return !slices.ContainsFunc(literals, func(l lifted.Literal) bool { return !a.state.Holds(l) })
}

// Entries returns the goal sets in the order in which to achieve them, with goals like "(on a b)".
func (a *Agenda) Entries() [][]string {
	entries, names := make([][]string, len(a.entries)), make([]string, 0, len(a.goals))
	for i, entry := range a.entries {
		for _, goal := range entry {
			names = append(names, a.state.Name(a.goals[goal]))
		}
		entries[i] = slices.Clip(names[len(names)-len(entry):])
	}
	return entries
}

// EachOrdering calls visit for each edge of the goal graph, entry by entry, and with its reason if asked to.
func (a *Agenda) EachOrdering(explain bool, visit func(before, after, reason string)) (err error) {
	for _, after := range slices.Concat(a.entries...) {
		for _, before := range a.before[after] {
			var reason string
			if explain {
				if reason, err = a.ordering.Explain(before, after); err != nil {
					return err
				}
			}
			visit(a.state.Name(a.goals[before]), a.state.Name(a.goals[after]), reason)
		}
	}
	return nil
}
