package improve_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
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
	for seed := range uint64(700) {
		text := tasktest.Any(seed)
		task, err := lifted.New(meter, text.Parse(t))
		require.NoError(t, err)
		state, err := task.NewState(meter)
		require.NoError(t, err)
		walk := stumble(state, random)
		if walk == nil {
			continue
		}
		plan, _ := improve.PolishSteps(meter, task, walk, 0)
		require.Equal(t, len(plan), replay(state, plan, -1), text)
		require.True(t, isGoal(state), text)
		for i := range plan {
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

// stepNamed returns the step of an action for the objects with some numbers.
func stepNamed(t *testing.T, task *lifted.Task, name string, objects ...int) lifted.Step {
	t.Helper()
	for _, schema := range task.Schemas() {
		if step := (lifted.Step{Schema: schema, Binding: schema.Unbound(nil)}); strings.HasPrefix(task.StepName(step), "("+name+" ") {
			for slot, object := range objects {
				step.Binding[slot] = lifted.Object(object)
			}
			return step
		}
	}
	require.Fail(t, "no such action", name)
	return lifted.Step{}
}

// Each block is put on the one before it. On the way, some are lifted and put down again at once, and some are
// painted and much later washed.
func TestALongPlanLosesItsDetoursInLinearWork(t *testing.T) {
	const isClear = "(not (exists (?z) (on ?z ?x)))"
	for name, parts := range map[string]struct{ rules, liftNeeds, stackEffect, goal string }{
		"a universal condition": {"", isClear, "(on ?x ?y)", "on"},
		"a conditional effect":  {"", "(and)", "(when (held ?x) (on ?x ?y))", "on"},
		"derived goals": {
			"(:derived (above ?x ?y) (or (on ?x ?y) (exists (?z) (and (on ?x ?z) (above ?z ?y)))))", isClear, "(on ?x ?y)", "above",
		},
	} {
		work := func(blocks int) int64 {
			var objects, goals strings.Builder
			for i := 1; i < blocks; i++ {
				fmt.Fprintf(&objects, " b%d", i)
				fmt.Fprintf(&goals, " (%s b%d b%d)", parts.goal, i, i-1)
			}
			meter := limit.From(t.Context()).Limited(1 << 40)
			task, err := lifted.New(meter, tasktest.Parse(t, fmt.Sprintf(`(define (domain d) (:requirements :adl :derived-predicates)
				(:predicates (on ?x ?y) (above ?x ?y) (held ?x) (busy) (painted ?x)) %s
				(:action lift :parameters (?x) :precondition (and (not (busy)) %s) :effect (and (busy) (held ?x)))
				(:action drop :parameters (?x) :precondition (held ?x) :effect (and (not (busy)) (not (held ?x))))
				(:action stack :parameters (?x ?y) :precondition (held ?x) :effect (and (not (busy)) (not (held ?x)) %s))
				(:action paint :parameters (?x) :effect (painted ?x))
				(:action wash :parameters (?x) :precondition (painted ?x) :effect (not (painted ?x))))`, parts.rules, parts.liftNeeds, parts.stackEffect),
				fmt.Sprintf("(define (problem p) (:domain d) (:objects b0%s) (:init) (:goal (and%s)))", &objects, &goals)))
			require.NoError(t, err)
			var plan, want []lifted.Step
			for i := 1; i < blocks; i++ {
				switch i % 100 {
				case 1:
					plan = append(plan, stepNamed(t, task, "paint", i))
				case 99:
					plan = append(plan, stepNamed(t, task, "wash", i-98))
				case 10, 20, 30:
					plan = append(plan, stepNamed(t, task, "lift", i), stepNamed(t, task, "drop", i))
				}
				move := []lifted.Step{stepNamed(t, task, "lift", i), stepNamed(t, task, "stack", i, i-1)}
				plan, want = append(plan, move...), append(want, move...)
			}
			start := meter.Spent()
			got, removed := improve.PolishSteps(meter, task, plan, 0)
			require.Equal(t, len(plan)-len(want), removed, name)
			require.True(t, slices.EqualFunc(want, got, func(a, b lifted.Step) bool { return task.StepName(a) == task.StepName(b) }), name)
			return meter.Spent() - start
		}
		assert.Less(t, work(8000), 10*work(1000), name)
	}
}

func TestAStopLeavesAPlan(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for seed := range uint64(60) {
		text := tasktest.Random(seed, tasktest.Derived)
		task, err := lifted.New(limit.From(t.Context()), text.Parse(t))
		require.NoError(t, err)
		state, err := task.NewState(limit.From(t.Context()))
		require.NoError(t, err)
		walk := stumble(state, random)
		for work := 1; walk != nil && work < limit.Quantum; work *= 2 {
			meter := limit.NewMeter(func(int64) error { return limit.ErrBudget })
			meter.Charge(limit.Quantum - work) // too little for a check
			plan, _ := improve.PolishSteps(meter, task, walk, 1)
			require.Equal(t, len(plan), replay(state, plan, -1), text)
			require.True(t, isGoal(state), text)
		}
	}
}
