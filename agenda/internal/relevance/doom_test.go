package relevance_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/agenda/internal/relevance"
	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func TestNoPlanKeepsADoomedFact(t *testing.T) {
	doomed := 0
	check := func(task *ground.Task) {
		space, err := exact.Enumerate(limit.From(t.Context()), task, 1<<20)
		require.NoError(t, err)
		doom, state := relevance.NewDoom(task), task.Initial()
		for id := 0; id < space.Len(); id += 1 + space.Len()/10 {
			space.Load(id, state)
			doom.Analyze(state)
			for f := range ground.Fact(task.NumFacts()) {
				if doom.IsDoomed(f) {
					doomed++
					require.True(t, state.Holds(f))
					require.False(t, groundtest.ReachesGoalWhile(task, space, id, func(s ground.State) bool { return s.Holds(f) }), task.FactName(f))
				}
			}
		}
	}
	groundtest.EachRandom(t, groundtest.Recursive, 300, check)
	check(groundtest.Generated(t, generate.Blocks(5, 1)))
	assert.Greater(t, doomed, 500)
}
