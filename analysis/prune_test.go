package analysis

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

var allLanguages = []groundtest.Language{groundtest.STRIPS, groundtest.ADL, groundtest.Recursive}

func enumerate(t *testing.T, task *ground.Task) *exact.Space {
	t.Helper()
	space, err := exact.Enumerate(limit.From(t.Context()), task, 100_000)
	require.NoError(t, err)
	return space
}

func TestPruningKeepsEveryPlan(t *testing.T) {
	for _, language := range allLanguages {
		var solvable, proved, deadEndActions int
		groundtest.EachRandom(t, language, 500, func(task *ground.Task) {
			pruning, err := PruneByMutexes(t.Context(), task)
			require.NoError(t, err)
			require.False(t, pruning.Partial)
			space := enumerate(t, task)
			distances := space.Distances()
			if pruning.Unsolvable {
				require.Equal(t, -1, distances[0])
				proved++
			}
			if distances[0] < 0 {
				return
			}
			solvable++
			for id := range space.Len() {
				actions, successors := space.Transitions(id)
				for i, a := range actions {
					if !slices.Contains(pruning.Actions, a) {
						require.Equal(t, -1, distances[successors[i]], "%s is part of a plan", task.ActionName(a))
						deadEndActions++
					}
				}
			}
			smaller := task.Restrict(pruning.Actions, task.Initial(), task.Goal()).Task()
			require.Equal(t, distances[0], enumerate(t, smaller).Distances()[0])
		})
		assert.Greater(t, solvable, 100)
		assert.Greater(t, proved, 20)
		assert.Greater(t, deadEndActions, 100)
	}
}

// paintedCorridor is a row of tiles, of which all but the first must be painted from a neighbour.
// A painted tile cannot be entered, so only painting away from the first tile can succeed.
var paintedCorridor = tasktest.Text{
	Domain: `(define (domain corridor) (:predicates (at ?x) (clear ?x) (painted ?x) (next ?x ?y))
		(:action move :parameters (?x ?y) :precondition (and (at ?x) (clear ?y) (next ?x ?y))
			:effect (and (at ?y) (clear ?x) (not (at ?x)) (not (clear ?y))))
		(:action paint :parameters (?x ?y) :precondition (and (at ?x) (clear ?y) (next ?x ?y))
			:effect (and (painted ?y) (not (clear ?y)))))`,
	Problem: `(define (problem four) (:domain corridor) (:objects a b c d)
		(:init (at c) (clear a) (clear b) (clear d) (next a b) (next b a) (next b c) (next c b) (next c d) (next d c))
		(:goal (and (painted b) (painted c) (painted d))))`,
}

func TestPruningRemovesActionsThatLeadToDeadEnds(t *testing.T) {
	task := groundtest.Ground(t, paintedCorridor)
	pruning, err := PruneByMutexes(t.Context(), task)
	require.NoError(t, err)
	painting := slices.DeleteFunc(groundtest.ActionNames(task, pruning.Actions), func(name string) bool {
		return !strings.HasPrefix(name, "(paint")
	})
	assert.ElementsMatch(t, []string{"(paint a b)", "(paint b c)", "(paint c d)"}, painting)
}

func TestPruningKnowsThatADeletedGoalStaysDeleted(t *testing.T) {
	task := groundtest.Ground(t, propositional("(whole)", "(whole) (open)",
		"(:action smash :effect (and (open) (not (whole))))", "(:action unlock :effect (open))"))
	pruning, err := PruneByMutexes(t.Context(), task)
	require.NoError(t, err)
	assert.Equal(t, []string{"(unlock)"}, groundtest.ActionNames(task, pruning.Actions))
}

func TestPruningOnFloortile(t *testing.T) {
	for _, problem := range tasktest.SharedProblems(t, "ipc/floortile*") {
		task := groundtest.Shared(t, problem)
		pruning, err := PruneByMutexes(t.Context(), task)
		require.NoError(t, err)
		left := strings.Join(groundtest.ActionNames(task, pruning.Actions), "")
		assert.Contains(t, left, "(paint-up ", problem)
		assert.NotContains(t, left, "(paint-down ", problem)
	}
}

func TestPruningNamesGoalsThatExcludeEachOther(t *testing.T) {
	task := groundtest.Ground(t, threeBlocks("(on a b) (on b a)"))
	pruning, err := PruneByMutexes(t.Context(), task)
	require.NoError(t, err)
	assert.True(t, pruning.Unsolvable)
	assert.Equal(t, []string{"(on a b)", "(on b a)"}, groundtest.FactNames(task, pruning.Conflict))
}

func TestPruningUnderABudgetIsPartialAndSound(t *testing.T) {
	task := groundtest.Generated(t, generate.Tyreworld(8))
	full, err := PruneByMutexes(t.Context(), task)
	require.NoError(t, err)
	partial := 0
	for budget := int64(1); budget < 1<<22; budget *= 2 {
		pruning, err := PruneByMutexes(limit.WithBudget(t.Context(), budget), task)
		require.NoError(t, err)
		require.False(t, pruning.Unsolvable)
		assert.False(t, slices.ContainsFunc(full.Actions, func(a ground.Action) bool { return !slices.Contains(pruning.Actions, a) }))
		if pruning.Partial {
			partial++
		}
	}
	assert.Positive(t, partial)
}

func TestPruningStopsWithItsContext(t *testing.T) {
	task := groundtest.Generated(t, generate.Stack(30, 1))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := PruneByMutexes(ctx, task)
	assert.ErrorIs(t, err, context.Canceled)
}

func BenchmarkPruneByMutexes(b *testing.B) {
	task := groundtest.Generated(b, generate.Logistics(40, 1))
	for b.Loop() {
		_, err := PruneByMutexes(b.Context(), task)
		require.NoError(b, err)
	}
}
