package ground_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func BenchmarkGround(b *testing.B) {
	for _, text := range []generate.Task{generate.Blocks(300, 1), generate.Logistics(100, 1), generate.Tyreworld(30)} {
		b.Run(text.Name, func(b *testing.B) {
			parsed := tasktest.Parse(b, text.Domain, text.Problem)
			b.ReportAllocs()
			for b.Loop() {
				_, err := ground.Ground(b.Context(), parsed)
				require.NoError(b, err)
			}
		})
	}
}

// expander returns a function that expands the next state of a breadth-first search, and starts over
// after a thousand. It has run long enough to be warm.
func expander(task *ground.Task) func() {
	sim, registry := task.NewSimulator(), task.NewRegistry()
	start, state, child := task.Initial(), task.Initial(), task.Initial()
	var actions []ground.Action
	next := 0
	expand := func() {
		if next == 1000 || next == registry.Len() {
			registry.Clear()
			registry.Insert(start)
			next = 0
		}
		registry.Load(ground.StateID(next), state)
		next++
		actions = sim.AppendApplicable(actions[:0], state)
		for _, a := range actions {
			sim.Apply(state, a, child)
			registry.Insert(child)
		}
	}
	for range 1000 {
		expand()
	}
	return expand
}

func BenchmarkExpand(b *testing.B) {
	for _, text := range []generate.Task{generate.Blocks(50, 1), generate.Logistics(30, 1)} {
		b.Run(text.Name, func(b *testing.B) {
			expand := expander(groundtest.Generated(b, text))
			b.ReportAllocs()
			for b.Loop() {
				expand()
			}
		})
	}
}

func TestExpansionAllocatesNothing(t *testing.T) {
	assert.Zero(t, testing.AllocsPerRun(1500, expander(groundtest.Generated(t, generate.Logistics(8, 1)))))
	groundtest.EachRandom(t, groundtest.Recursive, 20, func(task *ground.Task) {
		assert.Zero(t, testing.AllocsPerRun(50, expander(task)))
	})
}
