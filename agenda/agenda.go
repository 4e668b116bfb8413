// Package agenda splits a task's goals into a sequence of sets, and solves the task one set at a
// time with any back end.
//
// Section numbers are those of Koehler and Hoffmann, "On Reasonable and Forced Goal Orderings and
// their Use in an Agenda-Driven Planning Algorithm" (JAIR 12, 2000).
package agenda

import (
	"context"
	"slices"

	"github.com/cairn-planner/cairn/agenda/internal/goalgraph"
	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// An Agenda is a sequence of disjoint goal sets, its entries, which together are the goal of a
// task. It is immutable, and the slices that it returns must not be changed.
type Agenda struct {
	entries [][]ground.Fact
	before  map[ground.Fact][]ground.Fact
}

// Entries returns the goal sets in the order in which to achieve them. There is at least one, and
// the goals of each are in task order.
func (a *Agenda) Entries() [][]ground.Fact { return a.entries }

// Before returns, in task order, the goals that the ordering puts directly before a goal. Among very many
// goals, that is as much as [analysis.Ordering.EnoughBefore] lists.
func (a *Agenda) Before(goal ground.Fact) []ground.Fact { return a.before[goal] }

// Single returns the agenda whose one entry is the whole goal.
func Single(task *ground.Task) *Agenda { return &Agenda{entries: [][]ground.Fact{task.Goal()}} }

// Build computes the goal agenda of Sections 4.1 and 4.2 from an ordering of the same task. Derived
// goals go in the last entry.
func Build(ctx context.Context, task *ground.Task, ordering *analysis.Ordering) (*Agenda, error) {
	meter := limit.From(ctx)
	ctx = limit.WithMeter(ctx, meter) // so that the many short calls below add up
	goals := slices.DeleteFunc(slices.Clone(task.Goal()), task.IsDerived)

	numberOf := make(map[ground.Fact]goalgraph.Node, len(goals))
	for i, goal := range goals {
		numberOf[goal] = goalgraph.Node(i)
	}
	factsOf := func(nodes []goalgraph.Node) []ground.Fact {
		facts := make([]ground.Fact, len(nodes))
		for i, n := range nodes {
			facts[i] = goals[n]
		}
		return facts
	}
	graph, entries, err := goalgraph.Build(meter, len(goals), func(kept []goalgraph.Node) ([]goalgraph.Node, error) {
		before, err := ordering.EnoughBefore(ctx, factsOf(kept)...)
		nodes := make([]goalgraph.Node, len(before))
		for i, goal := range before {
			nodes[i] = numberOf[goal]
		}
		return nodes, err
	})
	if err != nil {
		return nil, err
	}

	agenda := &Agenda{before: map[ground.Fact][]ground.Fact{}}
	for i, earlier := range graph {
		if len(earlier) > 0 {
			agenda.before[goals[i]] = factsOf(earlier)
		}
	}
	isEarly := bitset.New(task.NumFacts())
	for _, entry := range entries[:len(entries)-1] {
		agenda.entries = append(agenda.entries, factsOf(entry))
		for _, n := range entry {
			isEarly.Add(int(goals[n]))
		}
	}
	last := slices.DeleteFunc(slices.Clone(task.Goal()), func(goal ground.Fact) bool { return isEarly.Has(int(goal)) })
	agenda.entries = append(agenda.entries, last)
	return agenda, nil
}
