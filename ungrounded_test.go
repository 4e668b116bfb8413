package cairn_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/pddltest"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/ehc"
)

var lazily = cairn.Options{Grounding: cairn.GroundingLazy}

func TestTheLazyWayAgreesWithBreadthFirstSearch(t *testing.T) {
	strategies := map[string]int{}
	for seed := range uint64(360) {
		text := tasktest.Any(3000 + seed)
		plain := pddltest.NewInterpreter(text.Parse(t))
		solvable := plain.Explore().Solvable
		for _, options := range []cairn.Options{
			{}, {Ordering: cairn.OrderingNone}, {Search: cairn.SearchEHC}, {Search: cairn.SearchGBFS}, {Search: cairn.SearchGraphplan},
		} {
			options.Grounding, options.Seed = cairn.GroundingLazy, seed/6%2
			result, err := solveUntil(t.Context(), text, options)
			if options.Search == cairn.SearchGraphplan && errors.Is(err, pddl.ErrUnsupported) {
				require.Regexp(t, `and \([a-z].* depends on itself`, err.Error(), text)
				continue
			}
			require.NoError(t, err, text)
			require.NotEqual(t, cairn.GroundingWhole, result.Stats.Grounding, text)
			switch result.Status {
			case cairn.Solved:
				_, err := plain.Replay(result.Plan.Steps)
				require.NoError(t, err, text)
				strategies[result.Stats.Strategy]++
			case cairn.Unsolvable:
				require.False(t, solvable, text)
				require.NotEmpty(t, result.Reason)
			default:
				require.NotEqual(t, cairn.SearchAuto, options.Search, "the default is complete\n%s", text)
			}
		}
	}
	assert.Greater(t, strategies["agenda on subtasks"], 100)
	assert.Greater(t, strategies["search without grounding"], 100)
}

func TestLargeBlocksWorldsGetShortPlansInAnyDisguise(t *testing.T) {
	steps := func(task generate.Task, seed uint64) int {
		result := solve(t, disguise(task, seed), exactCounts)
		assert.Equal(t, cairn.GroundingLazy, result.Stats.Grounding)
		assert.Less(t, result.Stats.Actions, 1000, task.Name)
		assert.Less(t, result.Stats.Evaluated, int64(len(result.Plan.Steps)), task.Name)
		return len(result.Plan.Steps)
	}
	for seed := range uint64(6) {
		n := 700 + 50*int(seed)
		assert.Equal(t, 2*(n-1), steps(generate.Stack(n, seed), seed))
		assert.Equal(t, 2*n, steps(generate.Reverse(n, seed), seed))
		assert.LessOrEqual(t, steps(generate.Blocks(n, seed), seed), 4*n-4)
		assert.LessOrEqual(t, steps(generate.Blocks3(n, seed), seed), 2*n-2)
	}
}

func TestGoalsWithoutAnOrderShareTrips(t *testing.T) {
	assert.LessOrEqual(t, len(solve(t, disguise(generate.Gripper(1000), 1), lazily).Plan.Steps), 3*1000+4)
}

func TestEveryBackEndRunsOnSubtasks(t *testing.T) {
	for _, backend := range []cairn.Search{cairn.SearchEHC, cairn.SearchGBFS, cairn.SearchGraphplan} {
		result := solve(t, textOf(generate.Blocks(100, 1)), cairn.Options{Grounding: cairn.GroundingLazy, Search: backend})
		assert.Equal(t, cairn.Solved, result.Status)
		assert.Equal(t, cairn.GroundingLazy, result.Stats.Grounding)
		assert.Equal(t, backend == cairn.SearchGraphplan, result.Stats.TimeSteps > 0)
	}
}

func TestWhatGetsTheWholeTask(t *testing.T) {
	text := textOf(generate.Blocks(10, 1))
	for name, options := range map[string]cairn.Options{
		"a small task": {},
		"a back end":   {Grounding: cairn.GroundingLazy, Backend: ehc.New(0)},
		"a hook":       {Grounding: cairn.GroundingLazy, Hook: func(agenda.Entry) search.Hook { return nil }},
		"≤e":           {Grounding: cairn.GroundingLazy, Ordering: cairn.OrderingE},
	} {
		stats := solve(t, text, options).Stats
		assert.Equal(t, cairn.GroundingWhole, stats.Grounding, name)
		assert.Equal(t, 2*10*10, stats.Actions, name)
	}
}

// lamps looks as if it had millions of actions, but each lamp has only one wire.
func lamps(n int) tasktest.Text {
	var objects, wires string
	for i := range n {
		objects, wires = objects+fmt.Sprintf(" l%d", i), wires+fmt.Sprintf("(wire l%d l%d l%[1]d l%[2]d)", i, i+1)
	}
	return tasktest.Text{
		Domain: `(define (domain d) (:predicates (lit ?a) (wire ?a ?b ?c ?d))
			(:action light :parameters (?a ?b ?c ?d) :precondition (and (lit ?a) (wire ?a ?b ?c ?d))
				:effect (and (lit ?b) (not (wire ?a ?b ?c ?d)))))`,
		Problem: fmt.Sprintf("(define (problem p) (:domain d) (:objects %s l%d) (:init (lit l0) %s) (:goal (lit l%[2]d)))", objects, n, wires),
	}
}

func TestGroundingWinsWhereTheEstimateIsTooHigh(t *testing.T) {
	result := solve(t, lamps(100), cairn.Options{})
	assert.Equal(t, cairn.GroundingWhole, result.Stats.Grounding)
	assert.Len(t, result.Plan.Steps, 100)
}

func TestAnytimeGoesOnFromALazyPlan(t *testing.T) {
	var costs []float64
	options := cairn.Options{Grounding: cairn.GroundingLazy, Anytime: true, OnPlan: func(p cairn.Plan) { costs = append(costs, p.Cost) }}
	assert.Equal(t, 11.0, solve(t, textOf(generate.Gripper(4)), options).Plan.Cost)
	assert.IsDecreasing(t, costs)
}

func TestTheLazyWayEndsWithTheContextInEveryStage(t *testing.T) {
	cause := errors.New("enough")
	for _, stage := range []string{"grounding", "ordering goals", "searching"} {
		ctx, cancel := context.WithCancelCause(t.Context())
		result, err := solveUntil(ctx, textOf(generate.Hanoi(60)), cairn.Options{Grounding: cairn.GroundingLazy, OnProgress: func(p cairn.Progress) {
			if p.Stage == stage && (stage != "searching" || p.Entries > 0) {
				cancel(cause)
			}
		}})
		assert.ErrorIs(t, err, cause, stage)
		assert.Equal(t, cairn.Stopped, result.Status)
		cancel(nil)
	}
}

func TestConcurrentWaysGiveTheSamePlanOnAnyNumberOfThreads(t *testing.T) {
	for _, text := range []tasktest.Text{textOf(generate.Logistics(300, 1)), lamps(700)} {
		assert.Equal(t, solve(t, text, cairn.Options{Threads: 1}).Plan, solve(t, text, cairn.Options{Threads: 3}).Plan)
	}
}

func BenchmarkLargeWorlds(b *testing.B) {
	for _, task := range []generate.Task{
		generate.Blocks(10_000, 0), generate.Blocks(100_000, 0), generate.Blocks3(100_000, 0), generate.Stack(100_000, 0),
		generate.Reverse(100_000, 0), generate.Gripper(100_000), generate.Logistics(10_000, 0), generate.Tyreworld(1000),
	} {
		b.Run(task.Name, func(b *testing.B) {
			for b.Loop() {
				result, err := solveUntil(b.Context(), textOf(task), cairn.Options{Threads: 1})
				require.NoError(b, err)
				b.ReportMetric(float64(len(result.Plan.Steps)), "steps")
			}
		})
	}
}
