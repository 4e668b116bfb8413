package goalgraph

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
)

func TestSection41Degrees(t *testing.T) {
	const a, b, c, d, e = 0, 1, 2, 3, 4
	layers, disconnected, err := Graph{b: {a}, c: {b}, d: {b}, e: nil}.layers(limit.From(t.Context()))
	require.NoError(t, err)
	assert.Equal(t, [][]Node{{a}, {b}, {c, d}}, layers)
	assert.Equal(t, []Node{e}, disconnected)
}

// plainLayers is Section 4.1 word for word, with Warshall's closure.
func plainLayers(graph Graph) (layers [][]Node, disconnected []Node) {
	n := len(graph)
	path := make([][]bool, n)
	for from := range n {
		for to := range n {
			path[from] = append(path[from], slices.Contains(graph[to], Node(from)))
		}
	}
	for via := range n {
		for from := range n {
			for to := range n {
				path[from][to] = path[from][to] || path[from][via] && path[via][to]
			}
		}
	}
	byDegree := make([][]Node, 2*n+1)
	for a := range n {
		in, out := 0, 0
		for b := range n {
			if path[b][a] {
				in++
			}
			if path[a][b] {
				out++
			}
		}
		if in+out == 0 {
			disconnected = append(disconnected, Node(a))
		} else {
			byDegree[n+in-out] = append(byDegree[n+in-out], Node(a))
		}
	}
	for _, layer := range byDegree {
		if layer != nil {
			layers = append(layers, layer)
		}
	}
	return layers, disconnected
}

func TestLayersMatchTheirDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	for range 200 {
		n := 1 + random.IntN(80)
		graph := make(Graph, n)
		for range random.IntN(2 * n) {
			if from, to := random.IntN(n), random.IntN(n); from != to {
				graph[to] = append(graph[to], Node(from))
			}
		}
		wantLayers, wantDisconnected := plainLayers(graph)
		layers, disconnected, err := graph.layers(limit.From(t.Context()))
		require.NoError(t, err)
		require.Equal(t, wantLayers, layers)
		require.Equal(t, wantDisconnected, disconnected)
	}
}

func TestATangleWiderThanTheClosure(t *testing.T) {
	// A chain with shortcuts, whose first three nodes form a cycle.
	graph := Graph{{2}, {0}, {1}}
	want := [][]Node{{0, 1, 2}}
	for n := Node(3); n < 3*closureColumns; n++ {
		graph, want = append(graph, []Node{n - 2, n - 1}), append(want, []Node{n})
	}
	layers, disconnected, err := graph.layers(limit.From(t.Context()))
	require.NoError(t, err)
	assert.Equal(t, want, layers)
	assert.Empty(t, disconnected)
}
