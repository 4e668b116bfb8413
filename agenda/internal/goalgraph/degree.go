package goalgraph

import (
	"cmp"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/scc"
	"github.com/cairn-planner/cairn/internal/unionfind"
)

// layers is Section 4.1: it groups the connected nodes by their degree in the transitive closure,
// ingoing minus outgoing edges, and returns the groups by ascending degree.
func (g Graph) layers(meter *limit.Meter) (layers [][]Node, disconnected []Node, err error) {
	// The nodes of a cycle share their degree, to which the edges among them add nothing.
	cycles, cycleOf := scc.Components(g)
	parents := g.condense(cycles, cycleOf)
	children, tangled := parents.Reversed(), parents.findTangles()
	sizes, downwards := make([]int, len(cycles)), make([]Node, len(cycles))
	for c := range cycles {
		sizes[c], downwards[c] = len(cycles[c]), Node(c)
	}
	in := parents.countAncestors(meter, downwards, sizes, tangled)
	slices.Reverse(downwards)
	out := children.countAncestors(meter, downwards, sizes, tangled)

	var connected []Node
	degrees := make([]int32, len(g))
	for n, c := range cycleOf {
		if degrees[n] = int32(in[c] - out[c]); in[c]+out[c] == 0 && len(g[n]) == 0 {
			disconnected = append(disconnected, Node(n))
		} else {
			connected = append(connected, Node(n))
		}
	}
	slices.SortFunc(connected, func(a, b Node) int { return cmp.Or(cmp.Compare(degrees[a], degrees[b]), cmp.Compare(a, b)) })
	for first, i := 0, 1; i <= len(connected); i++ {
		if i == len(connected) || degrees[connected[i]] != degrees[connected[first]] {
			layers, first = append(layers, connected[first:i:i]), i
		}
	}
	return layers, disconnected, meter.Spend(64 * len(g))
}

// condense returns the graph with one node for each cycle.
func (g Graph) condense(cycles [][]Node, cycleOf []Node) Graph {
	condensed := make(Graph, len(cycles))
	listedBy := slices.Repeat([]Node{-1}, len(cycles))
	var edges []Node
	for c, members := range cycles {
		first := len(edges)
		listedBy[c] = Node(c)
		for _, n := range members {
			for _, parent := range g[n] {
				if p := cycleOf[parent]; listedBy[p] != Node(c) {
					listedBy[p], edges = Node(c), append(edges, p)
				}
			}
		}
		condensed[c] = edges[first:]
	}
	return condensed
}

// findTangles returns the nodes of the parts that are no trees when the direction of edges is ignored. Only
// there can two paths lead from one node to another.
func (g Graph) findTangles() (tangled bitset.Set) {
	parts := unionfind.New[Node](len(g))
	tangled = bitset.New(len(g))
	for n, parents := range g {
		for _, parent := range parents {
			if !parts.Join(Node(n), parent) {
				tangled.Add(n)
			}
		}
	}
	for n := range tangled.All {
		tangled.Add(int(parts.Root(Node(n))))
	}
	for n := range g {
		tangled.Put(n, tangled.Has(int(parts.Root(Node(n)))))
	}
	return tangled
}

// closureColumns is how many columns of the transitive closure are held at a time.
const closureColumns = 1024

// countAncestors returns, for each node of a graph without cycles, the summed sizes of the nodes from which a
// path leads to it. The order has parents first. In trees that is linear; tangles need their closure.
func (g Graph) countAncestors(meter *limit.Meter, order []Node, sizes []int, tangled bitset.Set) []int {
	counts, rowOf := make([]int, len(g)), make([]int32, len(g))
	var rows []Node
	columns := 0
	for _, n := range order {
		if tangled.Has(int(n)) {
			rowOf[n], rows = int32(len(rows)), append(rows, n)
			counts[n], columns = -sizes[n], columns+sizes[n] // a row also holds the node itself
			continue
		}
		for _, parent := range g[n] {
			counts[n] += sizes[parent] + counts[parent]
		}
	}
	words := bitset.Words(min(columns, closureColumns))
	closure := make(bitset.Set, words*len(rows))
	row := func(n Node) bitset.Set { return closure[words*int(rowOf[n]):][:words] }
	for first := 0; first < columns && meter.Err() == nil; first += closureColumns {
		clear(closure)
		column := -first
		for _, n := range rows {
			for i := max(column, 0); i < min(column+sizes[n], closureColumns); i++ {
				row(n).Add(i)
			}
			for _, parent := range g[n] {
				row(n).Or(row(parent))
			}
			counts[n], column = counts[n]+row(n).Count(), column+sizes[n]
			meter.Charge((1 + len(g[n])) * (1 + words/2))
		}
	}
	return counts
}
