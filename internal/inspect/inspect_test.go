package inspect_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func TestEffectsAreThoseThatBelongToTheAction(t *testing.T) {
	groundtest.EachRandom(t, groundtest.ADL, 50, func(task *ground.Task) {
		owned := make([][]ground.Effect, task.NumActions())
		for e := range ground.Effect(task.NumEffects()) {
			owned[task.ActionOf(e)] = append(owned[task.ActionOf(e)], e)
		}
		for a := range ground.Action(task.NumActions()) {
			require.Equal(t, owned[a], slices.Collect(inspect.Effects(task, a)))
			require.Equal(t, len(owned[a]) > 1, inspect.IsConditional(task, a))
		}
	})
}

func TestRequireNamesOnlyWhatIsNotAccepted(t *testing.T) {
	const used = feature.Negation | feature.ConditionalEffects
	assert.NoError(t, inspect.Require("this search", used, feature.Classical))
	err := inspect.Require("this search", used, feature.Negation)
	assert.ErrorIs(t, err, pddl.ErrUnsupported)
	assert.EqualError(t, err, "unsupported PDDL feature: this search cannot handle conditional effects")
}
