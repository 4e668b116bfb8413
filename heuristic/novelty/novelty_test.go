package novelty_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/heuristic/novelty"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func TestAgreesWithMapsAlongAWalk(t *testing.T) {
	type key struct {
		class        int
		fact, beside ground.Fact
	}
	task := groundtest.Generated(t, generate.Blocks(9, 1))
	table, sim, state := novelty.NewTable(task), task.NewSimulator(), task.Initial()
	pairs, counts, widths := map[key]bool{}, map[key]int{}, map[int]bool{}
	for step := range 3000 {
		parent, applicable, class := state.Clone(), sim.AppendApplicable(nil, state), step/7%3
		sim.Apply(parent, applicable[step*step%1009%len(applicable)], state)
		facts, width, rarity := state.AppendFacts(nil), 3, math.MaxInt
		for _, f := range slices.DeleteFunc(slices.Clone(facts), parent.Holds) {
			if !pairs[key{class, f, f}] {
				width = 1
			}
			for _, other := range facts {
				if !pairs[key{class, f, other}] {
					pairs[key{class, f, other}], width = true, min(width, 2)
				}
			}
		}
		for _, f := range facts {
			rarity = min(rarity, counts[key{class, f, f}])
			counts[key{class, f, f}]++
		}
		require.Equal(t, width, table.Width(class, state, state.AppendChanges(nil, parent)))
		require.Equal(t, rarity, table.Rarity())
		widths[width] = true
	}
	assert.Len(t, widths, 3)
}
