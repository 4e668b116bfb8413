package heuristic

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func TestBothWaysFindTheSameHelpfulActions(t *testing.T) {
	found := 0
	groundtest.EachRandom(t, groundtest.Recursive, 300, func(task *ground.Task) {
		space, err := exact.Enumerate(limit.From(t.Context()), task, 1<<20)
		require.NoError(t, err)
		h := NewRelaxedPlan(task, Earliest)
		for id, state := range space.All {
			if id > 40 {
				break
			}
			h.Evaluate(state, task.Goal())
			byAdders := h.forget(h.appendByAdders(nil, state), 0)
			require.Equal(t, byAdders, h.forget(h.appendByOffers(nil, state), 0))
			found += len(byAdders)
		}
	})
	assert.Greater(t, found, 1000)
}
