package analysis

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func (e example) explain(goal, kept string) string {
	reason, err := e.ordering.Explain(e.Context(), e.fact(goal), e.fact(kept))
	require.NoError(e, err)
	return reason
}

func TestExplanations(t *testing.T) {
	tower := threeBlocks("(on a b) (on b c) (clear a)")
	e, h := graphExample(t, tower), heuristicExample(t, tower)
	assert.Equal(t, "its only achiever, (stack b c), needs (holding b), which cannot hold together with (on a b)",
		e.explain("(on b c)", "(on a b)"))
	assert.Equal(t, "its only achiever, (stack b c), needs (holding b), which no action can add while (on a b) is kept",
		h.explain("(on b c)", "(on a b)"))
	assert.Empty(t, h.explain("(on a b)", "(on b c)"))

	h = heuristicExample(t, propositional("(wet) (intact)", "(painted) (sanded) (intact)",
		"(:action paint :effect (and (painted) (not (wet))))",
		"(:action soak :effect (and (wet) (not (painted))))",
		"(:action scrape :effect (and (sanded) (not (painted)) (not (intact))))",
		"(:action rub :precondition (wet) :effect (sanded))",
		"(:action polish :precondition (and (wet) (intact)) :effect (sanded))"))
	assert.Equal(t, "each of its achievers is ruled out: (scrape) deletes (painted); (rub), like 1 more, needs (wet), "+
		"which achieving (painted) deletes and nothing restores while it is kept", h.explain("(sanded)", "(painted)"))
	assert.Equal(t, "no action achieves it", h.explain("(intact)", "(painted)"))
}

func TestExactlyTheOrderingsHaveExplanations(t *testing.T) {
	groundtest.EachRandom(t, groundtest.ADL, 100, func(task *ground.Task) {
		for _, ordering := range []*Ordering{NewHeuristicOrdering(task), graphOrdering(t, task)} {
			for _, kept := range basicGoals(task) {
				explained := goalsBut(task, nil, func(goal ground.Fact) bool {
					reason, err := ordering.Explain(t.Context(), goal, kept)
					require.NoError(t, err)
					return reason == ""
				})
				require.Equal(t, before(t, ordering, kept), explained)
			}
		}
	})
}
