package cairn_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/pddltest"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/astar"
	"github.com/cairn-planner/cairn/search/bfws"
	"github.com/cairn-planner/cairn/search/ehc"
	"github.com/cairn-planner/cairn/search/gbfs"
)

// scripted is an estimator that looks only at the number of the parent.
type scripted func(parent int) int

func (scripted) Start(context.Context, *ground.Task, ground.State, []ground.Fact) error { return nil }

func (s scripted) Estimate(_ ground.State, parent int) int { return s(parent) }

// fromCall gives an estimate to the successors of later calls, and 5 to all else.
func fromCall(first, estimate int) scripted {
	return func(parent int) int {
		if parent >= first {
			return estimate
		}
		return 5
	}
}

func searchesWith(estimator heuristic.Estimator) map[string]search.Backend {
	return map[string]search.Backend{
		"ehc": ehc.NewWith(estimator, 0), "gbfs": gbfs.New(gbfs.Options{Estimator: estimator, Novelty: true, Types: true}),
		"bfws": bfws.New(bfws.Options{Estimator: estimator}), "astar": astar.NewWith(estimator),
	}
}

func TestANegativeEstimateIsANamedError(t *testing.T) {
	for _, first := range []int{heuristic.NoParent, 0, 3} {
		for name, backend := range searchesWith(fromCall(first, -7)) {
			result, err := solveUntil(t.Context(), textOf(generate.Gripper(3)), cairn.Options{Backend: backend})
			require.ErrorIs(t, err, heuristic.ErrNegativeEstimate, name)
			assert.EqualError(t, err, "the heuristic returned a negative estimate: -7", name)
			assert.Equal(t, cairn.Stopped, result.Status, name)
		}
	}
}

func TestAFalseDeadEndIsNeverAProof(t *testing.T) {
	for _, first := range []int{heuristic.NoParent, 0, 1} {
		for name, backend := range searchesWith(fromCall(first, heuristic.DeadEnd)) {
			assert.Equal(t, cairn.GaveUp, solve(t, textOf(generate.Gripper(3)), cairn.Options{Backend: backend}).Status, name)
		}
	}
}

func TestAHugeEstimateIsOnlyAnEstimate(t *testing.T) {
	for name, backend := range searchesWith(fromCall(0, math.MaxInt)) {
		assert.Equal(t, cairn.Solved, solve(t, textOf(generate.Gripper(1)), cairn.Options{Backend: backend}).Status, name)
	}
}

// borrowed hides the relaxed plan's type, as a program's own sound heuristic would.
type borrowed struct{ heuristic.Estimator }

func TestASoundHeuristicStillProves(t *testing.T) {
	task := groundtest.Ground(t, tasktest.Example(t, "cases/why-too-few-cups"))
	for name, backend := range searchesWith(borrowed{new(heuristic.RelaxedPlan)}) {
		result, err := backend.Search(t.Context(), search.Problem{Task: task, Start: task.Initial(), Goal: task.Goal()})
		require.NoError(t, err)
		assert.Equal(t, name != "ehc", result.Outcome == search.Unsolvable, name)
	}
}

func TestAStarTakesAnyHeuristicAndClaimsNothing(t *testing.T) {
	withAStar := func(estimator heuristic.Estimator) cairn.Options {
		return cairn.Options{Backend: astar.NewWith(estimator), Ordering: cairn.OrderingNone, Prune: cairn.Off}
	}
	dearer := 0
	for seed := range uint64(200) {
		text := groundtest.Priced(groundtest.Language(seed%3), seed)
		cheapest := pddltest.NewInterpreter(text.Parse(t)).Cheapest()
		if math.IsInf(cheapest, 1) {
			continue
		}
		require.InDelta(t, cheapest, solve(t, text, withAStar(scripted(func(int) int { return 0 }))).Plan.Cost, 1e-12*cheapest, text)

		tooHigh := solve(t, text, withAStar(fromCall(0, 1000)))
		require.Equal(t, cairn.Solved, tooHigh.Status, text)
		require.Equal(t, tooHigh.Plan.Cost == 0, tooHigh.Optimal, text)
		if tooHigh.Plan.Cost > cheapest*1.001 {
			dearer++
		}
	}
	assert.Positive(t, dearer, "the estimates steer the search")
}

func TestAHookIsOnlyAdvice(t *testing.T) {
	cutAll := func(agenda.Entry) search.Hook {
		return func(ground.State, ground.Action, ground.State) bool { return true }
	}
	for _, backend := range []cairn.Search{cairn.SearchEHC, cairn.SearchGBFS, cairn.SearchBFWS, cairn.SearchAStar} {
		result := solve(t, textOf(generate.Gripper(2)), cairn.Options{Search: backend, Hook: cutAll})
		assert.Equal(t, cairn.Solved, result.Status)
		assert.Positive(t, result.Stats.Pruned)
	}
}
