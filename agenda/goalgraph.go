package agenda

import (
	"cmp"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/scc"
)

// node numbers the goals, or sets of goals, of a goalGraph.
type node = int32

// goalGraph lists, for each node, the other nodes that are ordered directly before it.
type goalGraph [][]node

// layers is Section 4.1: it groups the connected nodes by their degree in the transitive closure,
// ingoing minus outgoing edges, and returns the groups by ascending degree.
func (g goalGraph) layers(meter *limit.Meter) (layers [][]node, disconnected []node, err error) {
	ancestors, err := g.closure(meter)
	if err != nil {
		return nil, nil, err
	}
	in, out := make([]int, len(g)), make([]int, len(g))
	for n, row := range ancestors {
		for ancestor := range row.All {
			in[n]++
			out[ancestor]++
		}
		if err := meter.Spend(len(row) + in[n]/2); err != nil {
			return nil, nil, err
		}
	}

	var connected []node
	for n := range node(len(g)) {
		if in[n] == 0 && out[n] == 0 {
			disconnected = append(disconnected, n)
		} else {
			connected = append(connected, n)
		}
	}
	degree := func(n node) int { return in[n] - out[n] }
	slices.SortStableFunc(connected, func(a, b node) int { return cmp.Compare(degree(a), degree(b)) })
	for i, n := range connected {
		if i == 0 || degree(n) != degree(connected[i-1]) {
			layers = append(layers, nil)
		}
		layers[len(layers)-1] = append(layers[len(layers)-1], n)
	}
	return layers, disconnected, nil
}

// closure returns, for each node, the nodes from which a path leads to it; nil if there are none.
// The nodes of a cycle share one row, and each row is a union of finished rows, which takes the
// place of Warshall's cubic algorithm.
func (g goalGraph) closure(meter *limit.Meter) ([]bitset.Set, error) {
	ancestors := make([]bitset.Set, len(g))
	components, _ := scc.Components(g)
	for _, component := range components {
		if len(g[component[0]]) == 0 {
			continue
		}
		row, work := bitset.New(len(g)), 0
		for _, n := range component {
			work += len(g[n])
			for _, parent := range g[n] {
				// A parent that is in the row already has brought its ancestors with it.
				if row.Insert(int(parent)) && ancestors[parent] != nil {
					row.Or(ancestors[parent])
					work += len(row) / 2
				}
			}
		}
		for _, n := range component {
			ancestors[n] = row
		}
		if err := meter.Spend(work); err != nil {
			return nil, err
		}
	}
	return ancestors, nil
}
