// Package goalgraph turns an ordering of goals into the entries of an agenda. It knows goals only by number.
//
// Section numbers are those of Koehler and Hoffmann (2000).
package goalgraph

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/xslices"
)

// A Node is a goal, or a set of goals, numbered from 0.
type Node = int32

// A Graph lists, for each node, the other nodes that are ordered directly before it, in ascending order.
type Graph [][]Node

// An Ordering returns a new list of the other goals that cannot be achieved while some are kept.
type Ordering func(kept []Node) ([]Node, error)

// Build is Sections 4.1 and 4.2. It returns the graph of single goals, and the entries, of which there is at
// least one. Each lists its goals in ascending order.
func Build(meter *limit.Meter, goals int, ordering Ordering) (graph Graph, entries [][]Node, err error) {
	singletons := slices.Collect(slices.Chunk(xslices.Sequence[Node](goals), 1))
	if graph, err = orderSets(goals, ordering, singletons); err != nil {
		return nil, nil, err
	}
	sets, separate, err := mergeByDegree(meter, graph, singletons)
	if err == nil && len(sets) > 0 && len(separate) > 0 {
		sets, err = placeSeparate(meter, goals, ordering, append(sets, separate))
	}
	entries = make([][]Node, max(len(sets), 1))
	for goal, entry := range indexSets(goals, sets) {
		entries[entry] = append(entries[entry], Node(goal))
	}
	return graph, entries, err
}

// placeSeparate is Section 4.2: it orders G-sep and the other sets anew, as wholes. Sets that stay
// unordered are left out.
func placeSeparate(meter *limit.Meter, goals int, ordering Ordering, sets [][]Node) ([][]Node, error) {
	graph, err := orderSets(goals, ordering, sets)
	if err != nil {
		return nil, err
	}
	sets, _, err = mergeByDegree(meter, graph, sets)
	return sets, err
}

// orderSets returns the graph that has a node for each set of goals.
func orderSets(goals int, ordering Ordering, sets [][]Node) (Graph, error) {
	nodeOf := indexSets(goals, sets)
	graph := make(Graph, len(sets))
	for i, set := range sets {
		before, err := ordering(set)
		if err != nil {
			return nil, err
		}
		for j, goal := range before {
			before[j] = nodeOf[goal]
		}
		slices.Sort(before)
		graph[i] = slices.Compact(before)
	}
	return graph, nil
}

// mergeByDegree joins the sets whose nodes have the same degree, lowest degree first. The goals of
// disconnected nodes come apart, as G-sep.
func mergeByDegree(meter *limit.Meter, graph Graph, sets [][]Node) (merged [][]Node, separate []Node, err error) {
	layers, disconnected, err := graph.layers(meter)
	merged = xslices.Map(layers, func(layer []Node) []Node { return union(sets, layer) })
	return merged, union(sets, disconnected), err
}

// indexSets returns, by goal, the set that holds it, or else the last set.
func indexSets(goals int, sets [][]Node) []Node {
	index := slices.Repeat([]Node{Node(max(len(sets)-1, 0))}, goals)
	for i, set := range sets {
		for _, goal := range set {
			index[goal] = Node(i)
		}
	}
	return index
}

func union(sets [][]Node, chosen []Node) []Node {
	goals := make([]Node, 0, len(chosen))
	for _, i := range chosen {
		goals = append(goals, sets[i]...)
	}
	return goals
}

// Reversed returns the graph that lists, for each node, those that are ordered directly after it.
func (g Graph) Reversed() Graph {
	counts, edges := make([]int32, len(g)), 0
	for _, parents := range g {
		for _, parent := range parents {
			counts[parent]++
		}
		edges += len(parents)
	}
	reversed, room := make(Graph, len(g)), make([]Node, edges)
	for n, count := range counts {
		reversed[n], room = room[:0:count], room[count:]
	}
	for n, parents := range g {
		for _, parent := range parents {
			reversed[parent] = append(reversed[parent], Node(n))
		}
	}
	return reversed
}
