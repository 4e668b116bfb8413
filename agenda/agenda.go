// Package agenda splits a task's goals into a sequence of sets, and solves the task one set at a
// time with any back end.
//
// Section numbers are those of Koehler and Hoffmann, "On Reasonable and Forced Goal Orderings and
// their Use in an Agenda-Driven Planning Algorithm" (JAIR 12, 2000).
package agenda

import (
	"context"
	"slices"

	"github.com/cairn-planner/cairn/analysis"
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

// Before returns, in task order, the goals that the ordering puts directly before a goal.
func (a *Agenda) Before(goal ground.Fact) []ground.Fact { return a.before[goal] }

// Single returns the agenda whose one entry is the whole goal.
func Single(task *ground.Task) *Agenda { return &Agenda{entries: [][]ground.Fact{task.Goal()}} }

// Build computes the goal agenda of Sections 4.1 and 4.2 from an ordering of the same task. Derived
// goals go in the last entry.
func Build(ctx context.Context, task *ground.Task, ordering *analysis.Ordering) (*Agenda, error) {
	meter := limit.From(ctx)
	ctx = limit.WithMeter(ctx, meter) // so that the many short calls below add up
	goals := slices.DeleteFunc(slices.Clone(task.Goal()), task.IsDerived)

	singletons := slices.Collect(slices.Chunk(goals, 1))
	graph, err := orderSets(ctx, task, ordering, singletons)
	if err != nil {
		return nil, err
	}
	agenda := &Agenda{before: map[ground.Fact][]ground.Fact{}}
	for i, earlier := range graph {
		if len(earlier) > 0 {
			agenda.before[goals[i]] = union(singletons, earlier)
		}
	}

	sets, separate, err := mergeByDegree(meter, graph, singletons)
	if err != nil {
		return nil, err
	}
	if len(sets) > 0 && len(separate) > 0 {
		if sets, err = placeSeparate(ctx, meter, task, ordering, sets, separate); err != nil {
			return nil, err
		}
	}
	agenda.entries = entriesOf(task, sets)
	return agenda, nil
}

// placeSeparate is Section 4.2: it orders G-sep and the other sets anew, as wholes. Sets that stay
// unordered are left out.
func placeSeparate(ctx context.Context, meter *limit.Meter, task *ground.Task, ordering *analysis.Ordering, sets [][]ground.Fact, separate []ground.Fact) ([][]ground.Fact, error) {
	sets = append(sets, separate)
	graph, err := orderSets(ctx, task, ordering, sets)
	if err != nil {
		return nil, err
	}
	sets, _, err = mergeByDegree(meter, graph, sets)
	return sets, err
}

// orderSets returns the graph that has a node for each set of goals.
func orderSets(ctx context.Context, task *ground.Task, ordering *analysis.Ordering, sets [][]ground.Fact) (goalGraph, error) {
	nodeOf := indexSets(task, sets)
	graph := make(goalGraph, len(sets))
	for i, set := range sets {
		before, err := ordering.Before(ctx, set...)
		if err != nil {
			return nil, err
		}
		graph[i] = make([]node, len(before))
		for j, goal := range before {
			graph[i][j] = nodeOf[goal]
		}
		slices.Sort(graph[i])
		graph[i] = slices.Compact(graph[i])
	}
	return graph, nil
}

// mergeByDegree joins the sets whose nodes have the same degree, lowest degree first. The goals of
// disconnected nodes come apart, as G-sep.
func mergeByDegree(meter *limit.Meter, graph goalGraph, sets [][]ground.Fact) (merged [][]ground.Fact, separate []ground.Fact, err error) {
	layers, disconnected, err := graph.layers(meter)
	for _, layer := range layers {
		merged = append(merged, union(sets, layer))
	}
	return merged, union(sets, disconnected), err
}

// entriesOf lists each set in task order, and adds the goals that are in none to the last.
func entriesOf(task *ground.Task, sets [][]ground.Fact) [][]ground.Fact {
	entryOf := indexSets(task, sets)
	entries := make([][]ground.Fact, max(len(sets), 1))
	for _, goal := range task.Goal() {
		entries[entryOf[goal]] = append(entries[entryOf[goal]], goal)
	}
	return entries
}

// indexSets returns, by goal, the set that holds it, or else the last set.
func indexSets(task *ground.Task, sets [][]ground.Fact) []node {
	index := make([]node, task.NumFacts())
	for _, goal := range task.Goal() {
		index[goal] = node(max(len(sets)-1, 0))
	}
	for i, set := range sets {
		for _, goal := range set {
			index[goal] = node(i)
		}
	}
	return index
}

func union(sets [][]ground.Fact, chosen []node) []ground.Fact {
	goals := make([]ground.Fact, 0, len(chosen))
	for _, i := range chosen {
		goals = append(goals, sets[i]...)
	}
	return goals
}
