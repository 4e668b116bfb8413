package improve_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/search/improve"
)

func isGoal(state *lifted.State) bool {
	return !slices.ContainsFunc(state.Goal(), func(l lifted.Literal) bool { return !state.Holds(l) })
}

func applicable(state *lifted.State) (steps []lifted.Step) {
	for _, schema := range state.Task().Schemas() {
		binding := schema.Unbound(nil)
		state.Solve(schema, &schema.Precondition, binding, func() bool {
			steps = append(steps, lifted.Step{Schema: schema, Binding: slices.Clone(binding)})
			return true
		})
	}
	return steps
}

// stumble returns a random walk up to the last goal state on it.
func stumble(state *lifted.State, random *rand.Rand) (plan []lifted.Step) {
	var walk []lifted.Step
	for range 40 {
		steps := applicable(state)
		if len(steps) == 0 {
			break
		}
		walk = append(walk, steps[random.IntN(len(steps))])
		if state.Apply(walk[len(walk)-1], nil); isGoal(state) {
			plan = walk
		}
	}
	return plan
}

// replay takes the steps that apply, other than one, and returns their number.
func replay(state *lifted.State, plan []lifted.Step, skipped int) (taken int) {
	state.Reset()
	for i, step := range plan {
		if i != skipped && state.Applies(step) {
			state.Apply(step, nil)
			taken++
		}
	}
	return taken
}

func TestNoRedundantStepIsLeftWithoutGrounding(t *testing.T) {
	random, meter, removed := rand.New(rand.NewPCG(3, 3)), limit.From(t.Context()), 0
	for seed := range uint64(1000) {
		text := tasktest.Random(seed, []tasktest.Mode{tasktest.STRIPS, tasktest.Conjunctive}[seed%2])
		task, err := lifted.New(meter, text.Parse(t))
		if err != nil {
			require.ErrorIs(t, err, lifted.ErrNeedsGrounding)
			continue
		}
		state, err := task.NewState(meter)
		require.NoError(t, err)
		walk := stumble(state, random)
		if walk == nil {
			continue
		}
		isConditional := slices.ContainsFunc(walk, func(step lifted.Step) bool { return len(step.Schema.Effects) > 1 })
		plan, _ := improve.PolishSteps(meter, task, walk, 0)
		require.Equal(t, len(plan), replay(state, plan, -1), text)
		require.True(t, isGoal(state), text)
		for i := 0; i < len(plan) && !isConditional; i++ {
			replay(state, plan, i)
			require.False(t, isGoal(state), "step %d is redundant\n%s", i, text)
		}
		removed += len(walk) - len(plan)
		merged, _ := improve.PolishSteps(meter, task, plan, 1)
		require.Equal(t, len(merged), replay(state, merged, -1), text)
		require.True(t, isGoal(state), text)
	}
	assert.Greater(t, removed, 2000)
}
