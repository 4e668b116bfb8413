package heuristic

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func TestFactoringKeepsEveryLayer(t *testing.T) {
	choices := 0
	check := func(task *ground.Task) {
		space, err := exact.Enumerate(limit.From(t.Context()), task, 1<<20)
		require.NoError(t, err)
		for _, supporters := range []Supporters{Earliest, Easiest, Cheapest} {
			plain, factored := NewRelaxedPlan(task, supporters), NewRelaxedPlan(task, supporters)
			factored.exploration = newExploration(factor(plain.network, plain.weights != nil), factored.additive)
			choices += factored.numNodes - plain.numNodes
			for id, state := range space.All {
				if id > 20 {
					break
				}
				plain.work, factored.work = 0, 0 // so that neither changes its network
				isDeadEnd := plain.Evaluate(state, task.Goal()) == DeadEnd
				require.Equal(t, isDeadEnd, factored.Evaluate(state, task.Goal()) == DeadEnd)
				require.Equal(t, plain.layer[:task.NumFacts()], factored.layer[:task.NumFacts()])
			}
		}
	}
	groundtest.EachRandom(t, groundtest.Recursive, 300, check)
	check(groundtest.Generated(t, generate.Hanoi(5)))
	check(groundtest.Generated(t, generate.Blocks3(5, 1)))
	assert.Greater(t, choices, 100)
}
