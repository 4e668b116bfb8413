package plangraph

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func TestTranspose(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var block, want [64]uint64
	for i := range block {
		block[i] = random.Uint64()
		for j := range want {
			want[j] |= (block[i] >> j & 1) << i
		}
	}
	transpose(&block)
	assert.Equal(t, want, block)
}

// plainLevel says which pairs of facts are not mutually exclusive.
type plainLevel [][]bool

func (l plainLevel) allows(some, others []ground.Fact) bool {
	for _, f := range some {
		if slices.ContainsFunc(others, func(g ground.Fact) bool { return !l[f][g] }) {
			return false
		}
	}
	return true
}

func (l plainLevel) add(some, others []ground.Fact) {
	for _, f := range some {
		for _, g := range others {
			l[f][g] = true
		}
	}
}

// plainGraph is Blum and Furst's planning graph for STRIPS, to the level at which it levels off.
func plainGraph(task *ground.Task) []plainLevel {
	type node struct{ needs, adds, deletes []ground.Fact }
	var nodes []node
	for f := range ground.Fact(task.NumFacts()) {
		nodes = append(nodes, node{needs: []ground.Fact{f}, adds: []ground.Fact{f}})
	}
	for e := range ground.Effect(task.NumEffects()) {
		nodes = append(nodes, node{task.Condition(e), task.Add(e), task.Delete(e)})
	}
	interferes := func(a, b node) bool {
		return slices.ContainsFunc(a.deletes, func(f ground.Fact) bool {
			return slices.Contains(b.needs, f) || slices.Contains(b.adds, f)
		})
	}
	newLevel := func() plainLevel {
		level := make(plainLevel, task.NumFacts())
		for f := range level {
			level[f] = make([]bool, task.NumFacts())
		}
		return level
	}

	levels, initial := []plainLevel{newLevel()}, task.Initial().AppendFacts(nil)
	levels[0].add(initial, initial)
	for {
		last, next := levels[len(levels)-1], newLevel()
		present := slices.DeleteFunc(slices.Clone(nodes), func(n node) bool { return !last.allows(n.needs, n.needs) })
		for i, a := range present {
			for j, b := range present {
				if i == j || last.allows(a.needs, b.needs) && !interferes(a, b) && !interferes(b, a) {
					next.add(a.adds, b.adds)
				}
			}
		}
		if slices.EqualFunc(last, next, slices.Equal) {
			return levels
		}
		levels = append(levels, next)
	}
}

func requireSame(t *testing.T, task *ground.Task, want plainLevel, got *Pairs) {
	t.Helper()
	for f := range ground.Fact(task.NumFacts()) {
		for g := range ground.Fact(task.NumFacts()) {
			if want[f][g] != got.Has(f, g) {
				require.Failf(t, "wrong pair", "%s with %s: want %v", task.FactName(f), task.FactName(g), want[f][g])
			}
		}
	}
}

func grownGraph(t *testing.T, task *ground.Task) (graph *Graph, last int) {
	t.Helper()
	meter := limit.From(t.Context())
	model, err := NewModel(meter, task)
	require.NoError(t, err)
	graph = NewGraph(meter, model, task.Initial())
	for levelledOff := false; !levelledOff; last, levelledOff = graph.LevelledOff() {
		require.NoError(t, graph.Grow())
	}
	return graph, last
}

func levelOff(t *testing.T, task *ground.Task) *Pairs {
	t.Helper()
	pairs, err := LevelOff(limit.From(t.Context()), task)
	require.NoError(t, err)
	return pairs
}

func TestGraphsMatchThePlainOne(t *testing.T) {
	check := func(task *ground.Task) {
		want := plainGraph(task)
		graph, last := grownGraph(t, task)
		require.Equal(t, len(want)-1, last)
		for level := range want {
			requireSame(t, task, want[level], graph.Level(level))
		}
		requireSame(t, task, want[last], levelOff(t, task))
	}
	groundtest.EachRandom(t, groundtest.STRIPS, 300, check)
	for _, task := range []generate.Task{generate.Blocks(11, 1), generate.Tyreworld(4), generate.Logistics(12, 1)} {
		check(groundtest.Generated(t, task))
	}
}

func TestEveryStateIsWithinItsLevel(t *testing.T) {
	for _, language := range []groundtest.Language{groundtest.ADL, groundtest.Recursive} {
		groundtest.EachRandom(t, language, 400, func(task *ground.Task) {
			space, err := exact.Enumerate(limit.From(t.Context()), task, 100_000)
			require.NoError(t, err)
			graph, _ := grownGraph(t, task)
			final := levelOff(t, task)
			depths := make([]int, space.Len())
			for id, state := range space.All {
				_, successors := space.Transitions(id)
				for _, successor := range successors {
					if successor > 0 && depths[successor] == 0 {
						depths[successor] = depths[id] + 1
					}
				}
				facts := state.AppendFacts(nil)
				require.True(t, graph.Level(depths[id]).HasAll(facts) && final.HasAll(facts))
			}
		})
	}
}

// With more than 4096 facts, each chunk of a row has several words.
func TestLongRows(t *testing.T) {
	task := groundtest.Generated(t, generate.Stack(70, 1))
	require.Greater(t, task.NumFacts(), 4096)
	pairs := levelOff(t, task)
	excluded := map[int]int{}
	for f := range ground.Fact(task.NumFacts()) {
		if pairs.Has(f, f) {
			excluded[pairs.Row(ground.Fact(task.NumFacts())).Count()-pairs.Row(f).Count()]++
		}
	}
	const n = 70
	assert.Equal(t, map[int]int{
		2*(n-2) + 5:         n * (n - 1), // on: the other places of both, the reverse, and four more
		n:                   2*n + 1,     // clear, on-table and the empty arm
		2*(n-1) + n - 1 + 3: n,           // holding
	}, excluded)
}

func TestExactlyOneGroups(t *testing.T) {
	found := 0
	groundtest.EachRandom(t, groundtest.ADL, 400, func(task *ground.Task) {
		space, err := exact.Enumerate(limit.From(t.Context()), task, 100_000)
		require.NoError(t, err)
		for _, g := range exactlyOneGroups(task) {
			found++
			for _, state := range space.All {
				require.True(t, slices.ContainsFunc(task.Group(g), state.Holds))
			}
		}
	})
	assert.Greater(t, found, 100)
}
