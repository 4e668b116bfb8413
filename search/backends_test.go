package search_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/heuristic/landmarkcount"
	"github.com/cairn-planner/cairn/heuristic/novelty"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/astar"
	"github.com/cairn-planner/cairn/search/bfws"
	"github.com/cairn-planner/cairn/search/ehc"
	"github.com/cairn-planner/cairn/search/gbfs"
)

func forwardBackends() map[string]search.Backend {
	return map[string]search.Backend{
		"ehc":       ehc.New(0),
		"bfws":      bfws.New(bfws.Options{}),
		"guided":    bfws.New(bfws.Options{Guided: true, Seed: 1}), //nolint:staticcheck // released, so it must keep working
		"gbfs":      gbfs.New(gbfs.Options{}),
		"batches":   gbfs.New(gbfs.Options{Threads: 2}),
		"landmarks": gbfs.New(gbfs.Options{Supporters: heuristic.Easiest, Landmarks: true, Novelty: true, Types: true}),
		"lookahead": gbfs.New(gbfs.Options{Lookahead: true, Landmarks: true, Novelty: true, Helpful: true, Seed: 3}),

		"ehc by landmarks":   ehc.NewWith(new(landmarkcount.Estimator), 0),
		"gbfs by landmarks":  gbfs.New(gbfs.Options{Estimator: new(landmarkcount.Estimator), Lookahead: true, Helpful: true}),
		"bfws by landmarks":  bfws.New(bfws.Options{Estimator: new(landmarkcount.Estimator)}),
		"ehc by novelty":     ehc.NewWith(new(novelty.Table), 0),
		"astar by landmarks": astar.NewWith(new(landmarkcount.Estimator)),
		"gbfs by novelty":    gbfs.New(gbfs.Options{Estimator: new(novelty.Table)}),
	}
}

// pathChecker is an estimator that holds a search to its word about each state's parent.
type pathChecker struct {
	t      *testing.T
	task   *ground.Task
	states []ground.State
}

func (c *pathChecker) Start(_ context.Context, task *ground.Task, _ ground.State, _ []ground.Fact) error {
	c.task, c.states = task, nil
	return nil
}

func (c *pathChecker) Estimate(state ground.State, parent int) (goalsLeft int) {
	if assert.Equal(c.t, len(c.states) == 0, parent == heuristic.NoParent); parent != heuristic.NoParent {
		from := c.states[parent]
		assert.True(c.t, slices.ContainsFunc(c.task.NewSimulator().AppendApplicable(nil, from), func(a ground.Action) bool {
			return groundtest.Replay(c.t, c.task, from, []ground.Action{a}).Equal(state)
		}))
	}
	c.states = append(c.states, state.Clone())
	return len(slices.DeleteFunc(slices.Clone(c.task.Goal()), state.Holds))
}

func TestEverySearchTellsAnEstimatorThePath(t *testing.T) {
	checker := &pathChecker{t: t}
	for _, backend := range []search.Backend{
		ehc.NewWith(checker, 0), gbfs.New(gbfs.Options{Estimator: checker}), bfws.New(bfws.Options{Estimator: checker}), astar.NewWith(checker),
	} {
		result, err := backend.Search(t.Context(), wholeProblem(groundtest.Generated(t, generate.Gripper(4))))
		require.NoError(t, err)
		assert.Equal(t, search.Solved, result.Outcome)
		assert.Len(t, checker.states, int(result.Stats.Evaluated))
	}
}

func wholeProblem(task *ground.Task) search.Problem {
	return search.Problem{Task: task, Start: task.Initial(), Goal: task.Goal()}
}

func TestAnswersAgreeWithTheStateSpace(t *testing.T) {
	backends := forwardBackends()
	groundtest.EachRandom(t, groundtest.Recursive, 400, func(task *ground.Task) {
		space, err := exact.Enumerate(limit.From(t.Context()), task, 1<<20)
		require.NoError(t, err)
		distances, problem := space.Distances(), wholeProblem(task)
		for _, start := range []int{0, space.Len() / 2} {
			space.Load(start, problem.Start)
			for name, backend := range backends {
				result, err := backend.Search(t.Context(), problem)
				require.NoError(t, err)
				switch result.Outcome {
				case search.Solved:
					require.True(t, groundtest.Replay(t, task, problem.Start, result.Plan).HoldsAll(task.Goal()), name)
				case search.Unsolvable:
					require.Equal(t, -1, distances[start], name)
				default:
					require.Contains(t, name, "ehc", "the others are complete")
				}
			}
		}
	})
}

func TestLongSearchesExhaustAnUnsolvableTask(t *testing.T) {
	text := generate.Stack(7, 1)
	start, _, _ := strings.Cut(text.Problem, "(:goal")
	text.Problem = start + "(:goal (and (on b1 b2) (on b2 b3) (on b3 b1))))"
	problem := wholeProblem(groundtest.Generated(t, text))
	for _, name := range []string{"bfws", "guided", "landmarks", "batches"} {
		result, err := forwardBackends()[name].Search(t.Context(), problem)
		require.NoError(t, err)
		assert.Equal(t, search.Unsolvable, result.Outcome, name)
		assert.EqualValues(t, 37633+7*4051, result.Stats.Expanded, "%s: each state, with the arm empty or not, once", name)
	}
}

func TestConcurrentBatchesGiveOnePlanForAnyThreads(t *testing.T) {
	problem := wholeProblem(groundtest.Generated(t, generate.Blocks(14, 1)))
	solve := func(threads int) (search.Result, int64) {
		meter := limit.From(t.Context())
		result, err := gbfs.New(gbfs.Options{Threads: threads}).Search(limit.WithMeter(t.Context(), meter), problem)
		require.NoError(t, err)
		require.True(t, groundtest.Replay(t, problem.Task, problem.Start, result.Plan).HoldsAll(problem.Goal))
		return result, meter.Spent()
	}
	_, unbatched := solve(0)
	want, work := solve(1)
	require.NotEqual(t, unbatched, work, "the task has a long plateau")
	for _, threads := range []int{2, 5} {
		result, spent := solve(threads)
		assert.Equal(t, want, result)
		assert.Equal(t, work, spent)
	}
}

func TestCutStatesAreCountedAndProveNothing(t *testing.T) {
	problem := wholeProblem(groundtest.Generated(t, generate.Gripper(2)))
	problem.Prune = func(_ ground.State, _ ground.Action, state ground.State) bool { return state.Holds(problem.Goal[0]) }
	for name, backend := range forwardBackends() {
		result, err := backend.Search(t.Context(), problem)
		require.NoError(t, err)
		assert.Equal(t, search.GaveUp, result.Outcome, name)
		assert.Positive(t, result.Stats.Pruned, name)
	}
}

func TestSearchesEndWithTheContext(t *testing.T) {
	problem := wholeProblem(groundtest.Generated(t, generate.Hanoi(30)))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, backend := range forwardBackends() {
		_, err := backend.Search(ctx, problem)
		assert.ErrorIs(t, err, context.Canceled, name)
	}
}

func TestLookaheadSavesEvaluations(t *testing.T) {
	problem := wholeProblem(groundtest.Generated(t, generate.Logistics(20, 1)))
	plain, err := gbfs.New(gbfs.Options{}).Search(t.Context(), problem)
	require.NoError(t, err)
	leaping, err := gbfs.New(gbfs.Options{Lookahead: true}).Search(t.Context(), problem)
	require.NoError(t, err)
	assert.Equal(t, search.Solved, leaping.Outcome)
	assert.Less(t, 5*leaping.Stats.Evaluated, plain.Stats.Evaluated)
}
