package cairn_test

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
)

// picnic has as many baskets as guests, and half the guests can eat only from a basket of plain food. There is just
// enough of that, which a relaxed plan cannot see.
func picnic(guests int) tasktest.Text {
	var objects, init, goal strings.Builder
	for i := range guests {
		fmt.Fprintf(&objects, " g%d - guest b%[1]d - basket f%[1]d d%[1]d - food", i)
		fmt.Fprintf(&init, " (empty b%d) (stored f%[1]d) (stored d%[1]d) (bread f%[1]d) (drink d%[1]d)", i)
		fmt.Fprintf(&goal, " (fed g%d)", i)
		if i < guests/2 {
			fmt.Fprintf(&init, " (hearty g%d) (plain f%[1]d) (plain d%[1]d)", i)
		}
	}
	return tasktest.Text{
		Domain: `(define (domain picnic) (:requirements :typing) (:types guest basket food)
			(:predicates (empty ?b - basket) (full ?b - basket) (safe ?b - basket) (stored ?f - food) (plain ?f - food)
				(bread ?f - food) (drink ?f - food) (hearty ?g - guest) (fed ?g - guest))
			(:action pack :parameters (?b - basket ?f ?d - food)
				:precondition (and (empty ?b) (bread ?f) (drink ?d) (stored ?f) (stored ?d))
				:effect (and (full ?b) (not (empty ?b)) (not (stored ?f)) (not (stored ?d))))
			(:action pack-plain :parameters (?b - basket ?f ?d - food)
				:precondition (and (empty ?b) (bread ?f) (drink ?d) (stored ?f) (stored ?d) (plain ?f) (plain ?d))
				:effect (and (safe ?b) (not (empty ?b)) (not (stored ?f)) (not (stored ?d))))
			(:action eat :parameters (?g - guest ?b - basket) :precondition (and (hearty ?g) (full ?b)) :effect (and (fed ?g) (not (full ?b))))
			(:action eat-plain :parameters (?g - guest ?b - basket) :precondition (safe ?b) :effect (and (fed ?g) (not (safe ?b)))))`,
		Problem: fmt.Sprintf("(define (problem p) (:domain picnic) (:objects %s) (:init %s) (:goal (and %s)))", &objects, &init, &goal),
	}
}

func TestInterchangeableObjectsMakeNoPlateau(t *testing.T) {
	result := solve(t, picnic(24), exactCounts)
	assert.Len(t, result.Plan.Steps, 2*24)
	assert.Less(t, result.Stats.Evaluated, int64(100_000))
}

func TestSearchesStartAfreshWhenMemoryIsShort(t *testing.T) {
	for _, grounding := range []cairn.Grounding{cairn.GroundingAuto, cairn.GroundingLazy} {
		var calls atomic.Int64
		const shortages = 12
		ctx := limit.WithShortages(t.Context(), func() int64 { return min(calls.Add(1)/100, shortages) })
		result, err := solveUntil(ctx, textOf(generate.Hanoi(9)), cairn.Options{Threads: 1, Grounding: grounding, Ordering: cairn.OrderingNone})
		require.NoError(t, err)
		assert.Equal(t, cairn.Solved, result.Status)
		assert.Greater(t, calls.Load(), int64(100))
	}
}

func TestAShortageIsNeverAProof(t *testing.T) {
	for _, anytime := range []bool{false, true} {
		ctx, cancel := context.WithCancel(t.Context())
		var calls atomic.Int64
		ctx = limit.WithShortages(ctx, func() int64 {
			if calls.Load() > 1000 {
				cancel()
			}
			return calls.Add(1)
		})
		result, err := solveUntil(ctx, textOf(generate.Hanoi(30)), cairn.Options{Threads: 1, Anytime: anytime})
		cancel()
		assert.ErrorIs(t, err, context.Canceled)
		assert.Equal(t, cairn.Stopped, result.Status)
	}
}
