package cairn_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/validate"
)

// checkPartial replays the steps, and holds every figure to the state that they lead to.
func checkPartial(t *testing.T, text tasktest.Text, agenda [][]string, partial *cairn.Partial) {
	t.Helper()
	require.NotNil(t, partial)
	replay := validate.NewReplay(text.Parse(t))
	for _, step := range partial.Steps {
		require.NoError(t, replay.Apply(step))
	}
	goals := slices.Concat(agenda...)
	reached := slices.DeleteFunc(slices.Clone(goals), func(goal string) bool {
		holds, err := replay.Holds(goal)
		require.NoError(t, err)
		return !holds
	})
	assert.Len(t, goals, partial.Goals)
	assert.Len(t, agenda, partial.Entries)
	assert.GreaterOrEqual(t, len(reached), partial.Reached)
	assert.Less(t, partial.Reached, partial.Goals)
	for _, goal := range partial.Resisting {
		assert.NotContains(t, reached, goal)
	}
	if len(partial.Resisting) > 0 {
		assert.Contains(t, agenda[partial.Entry-1], partial.Resisting[0])
	}
}

// errands has some goals that take one step, and one that takes counting to 2⁴⁰. That has to wait for the others.
func errands() tasktest.Text {
	var bits, order strings.Builder
	for i := range 40 {
		fmt.Fprintf(&bits, " (bit%d)", i)
		var lower, cleared string
		for j := range i {
			lower, cleared = lower+fmt.Sprintf("(bit%d)", j), cleared+fmt.Sprintf("(not (bit%d))", j)
		}
		fmt.Fprintf(&order, "(:action carry%d :precondition (and %s) :effect (and (bit%[1]d) %[3]s))\n", i, lower, cleared)
	}
	return tasktest.Text{
		Domain: fmt.Sprintf(`(define (domain d) (:predicates (done ?e) (home) (rich) %s) %s
			(:action run :parameters (?e) :precondition (home) :effect (done ?e))
			(:action leave :precondition (bit39) :effect (and (rich) (not (home)))))`, &bits, &order),
		Problem: "(define (problem p) (:domain d) (:objects a b c) (:init (home)) (:goal (and (done a) (rich) (done b) (done c))))",
	}
}

func TestAtALimitTheResultSaysWhatResisted(t *testing.T) {
	for _, options := range []cairn.Options{{}, {Search: cairn.SearchGBFS}, {Grounding: cairn.GroundingLazy}, {Optimal: true}} {
		for _, withSteps := range []bool{true, false} {
			ctx, cancel := context.WithCancel(t.Context())
			options.PartialSteps, options.OnProgress = withSteps, func(p cairn.Progress) {
				if p.Partial != nil && p.Partial.Reached == 3 {
					cancel()
				}
			}
			result, err := solveUntil(ctx, errands(), options)
			cancel()
			require.ErrorIs(t, err, context.Canceled)
			assert.Equal(t, cairn.Stopped, result.Status)
			assert.Empty(t, result.Plan.Steps)

			want := &cairn.Partial{Reached: 3, Goals: 4, Resisting: []string{"(rich)"}, Entry: 2, Entries: 2}
			if withSteps {
				checkPartial(t, errands(), result.Agenda, result.Partial)
				want.Steps = result.Partial.Steps
			}
			assert.Equal(t, want, result.Partial)
		}
	}
}

func TestAtALimitPartialPlansAreTrueWheneverTheyAreTaken(t *testing.T) {
	text := textOf(generate.Hanoi(30))
	for _, grounding := range []cairn.Grounding{cairn.GroundingAuto, cairn.GroundingLazy} {
		ctx, cancel := context.WithCancel(t.Context())
		var seen []*cairn.Partial
		result, _ := solveUntil(ctx, text, cairn.Options{Grounding: grounding, PartialSteps: true, OnProgress: func(p cairn.Progress) {
			if p.Partial != nil {
				if seen = append(seen, p.Partial); len(seen) == 3 {
					cancel()
				}
			}
		}})
		cancel()
		for _, partial := range append(seen, result.Partial) {
			checkPartial(t, text, result.Agenda, partial)
		}
	}
}

func TestOnlyARunWithoutAnAnswerIsPartial(t *testing.T) {
	gaveUp := 0
	for seed := range uint64(300) {
		text := tasktest.Random(seed, tasktest.STRIPS)
		result := solve(t, text, cairn.Options{Search: cairn.SearchEHC, Grounding: cairn.Grounding(1 + seed%2), Linearize: cairn.On, PartialSteps: true})
		if result.Status != cairn.GaveUp {
			require.Nil(t, result.Partial, text)
			continue
		}
		gaveUp++
		checkPartial(t, text, result.Agenda, result.Partial)
		require.False(t, t.Failed(), text)
	}
	assert.Positive(t, gaveUp)
}
