package cairn_test

import (
	"context"
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

// The reference is Dijkstra's algorithm on the interpreter, which shares no code with grounding or search.
func TestOptimalAndBoundAgreeWithDijkstra(t *testing.T) {
	configurations := everyConfiguration()
	for seed := range uint64(300) {
		text := groundtest.Priced(groundtest.Language(seed%3), seed)
		cheapest := pddltest.NewInterpreter(text.Parse(t)).Cheapest()
		options := configurations[int(seed)%len(configurations)]
		if options.Search == cairn.SearchGraphplan {
			options.Search = cairn.SearchAuto // Graphplan refuses some of the tasks
		}
		options.Optimal = true
		result := solve(t, text, options)
		if math.IsInf(cheapest, 1) {
			require.Equal(t, cairn.Unsolvable, result.Status, text)
			require.NotEmpty(t, result.Reason)
			continue
		}
		require.True(t, result.Optimal, text)
		require.InDelta(t, cheapest, result.Plan.Cost, 1e-12*cheapest, text)
		require.Equal(t, result.Plan.Cost, result.LowerBound)
		require.InDelta(t, cheapest, solve(t, text, cairn.Options{Search: cairn.SearchAStar}).Plan.Cost, 1e-12*cheapest, text)

		options.Optimal, options.Bound = seed%2 == 0, new(result.Plan.Cost)
		refused := solve(t, text, options)
		require.Equal(t, cairn.NoCheaperPlan, refused.Status, text)
		require.Equal(t, *options.Bound, refused.LowerBound)
		require.Empty(t, refused.Plan.Steps)

		options.Bound = new(cheapest*1.0001 + 0.01)
		met := solve(t, text, options)
		require.Equal(t, cairn.Solved, met.Status, text)
		require.Less(t, met.Plan.Cost, *options.Bound, text)
	}
}

func TestAStarHasAnAgendaAndAHookOnlyOnRequest(t *testing.T) {
	text := textOf(generate.Stack(5, 1))
	plain := solve(t, text, cairn.Options{Search: cairn.SearchAStar})
	assert.Len(t, plain.Agenda, 1)
	assert.Zero(t, plain.Stats.Pruned)
	assert.Greater(t, len(solve(t, text, cairn.Options{Search: cairn.SearchAStar, Ordering: cairn.OrderingH}).Agenda), 1)
	assert.Positive(t, solve(t, text, cairn.Options{Search: cairn.SearchAStar, Prune: cairn.On}).Stats.Pruned)
}

func TestOptimalHoldsBackItsBestPlanAtALimit(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := solveUntil(ctx, textOf(generate.Logistics(40, 1)), cairn.Options{
		Optimal: true,
		OnPlan:  func(cairn.Plan) { t.Error("a plan without proof was reported") },
		OnProgress: func(p cairn.Progress) {
			if p.Stage == "proving" && p.LowerBound > 0 {
				cancel()
			}
		},
	})
	require.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, cairn.Stopped, result.Status)
	assert.False(t, result.Optimal)
	assert.Empty(t, result.Plan.Steps)
	assert.Positive(t, result.LowerBound)
	assert.Greater(t, result.BestCost, result.LowerBound)
}

func TestAnytimeHasALowerBoundBeforeAFirstPlan(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	result, err := solveUntil(ctx, textOf(generate.Hanoi(30)), cairn.Options{Anytime: true, OnProgress: func(p cairn.Progress) {
		if p.LowerBound > 0 {
			cancel()
		}
	}})
	require.ErrorIs(t, err, context.Canceled)
	assert.Empty(t, result.Plan.Steps)
	assert.Positive(t, result.LowerBound)
}

func TestOptimalPlanIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	text := textOf(generate.Blocks(9, 3))
	want := solve(t, text, cairn.Options{Optimal: true, Threads: 1})
	assert.Equal(t, want.Plan, solve(t, text, cairn.Options{Optimal: true, Threads: 4}).Plan)
}

func TestRefusesOptionsThatAskForNoClearAnswer(t *testing.T) {
	for _, options := range []cairn.Options{{Optimal: true, Anytime: true}, {Bound: new(-1.0)}, {Bound: new(math.NaN())}} {
		_, err := solveUntil(t.Context(), textOf(generate.Hanoi(1)), options)
		assert.Error(t, err)
	}
}
