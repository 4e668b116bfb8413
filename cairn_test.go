package cairn_test

import (
	"context"
	"errors"
	"math"
	"runtime"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/pddltest"
	"github.com/cairn-planner/cairn/search"
)

func solveUntil(ctx context.Context, text tasktest.Text, options cairn.Options) (*cairn.Result, error) {
	domain, problem := text.Sources()
	return cairn.Solve(ctx, domain, problem, options)
}

// exactCounts is for tests that read the counts. With more threads, the scheduler decides how far the losers get.
var exactCounts = cairn.Options{Threads: 1}

func solve(t *testing.T, text tasktest.Text, options cairn.Options) *cairn.Result {
	t.Helper()
	result, err := solveUntil(t.Context(), text, options)
	require.NoError(t, err)
	return result
}

func textOf(task generate.Task) tasktest.Text {
	return tasktest.Text{Domain: task.Domain, Problem: task.Problem}
}

// everyConfiguration combines each back end with each set of switches.
func everyConfiguration() (all []cairn.Options) {
	for _, backend := range []cairn.Search{cairn.SearchAuto, cairn.SearchEHC, cairn.SearchGBFS, cairn.SearchGraphplan, cairn.SearchAStar, cairn.SearchBFWS} {
		all = append(all,
			cairn.Options{Search: backend},
			cairn.Options{Search: backend, Ordering: cairn.OrderingNone, Prune: cairn.Off},
			cairn.Options{Search: backend, Ordering: cairn.OrderingE, Relevance: cairn.On},
			cairn.Options{Search: backend, Linearize: cairn.On, Seed: 7},
			cairn.Options{Search: backend, Relevance: cairn.On, Linearize: cairn.On, Prune: cairn.On})
	}
	return all
}

func TestAgreesWithBreadthFirstSearch(t *testing.T) {
	for _, mode := range []tasktest.Mode{tasktest.STRIPS, tasktest.ADL, tasktest.Derived} {
		t.Run(mode.String(), func(t *testing.T) {
			for seed := range uint64(150) {
				text := tasktest.Random(1000+seed, mode)
				plain := pddltest.NewInterpreter(text.Parse(t))
				solvable := plain.Explore().Solvable
				for _, options := range everyConfiguration() {
					checkAnswer(t, text, options, plain, solvable)
					require.False(t, t.Failed(), "seed %d, %+v\n%s", seed, options, text)
				}
			}
		})
	}
}

func checkAnswer(t *testing.T, text tasktest.Text, options cairn.Options, plain *pddltest.Interpreter, solvable bool) {
	t.Helper()
	result, err := solveUntil(t.Context(), text, options)
	if options.Search == cairn.SearchGraphplan && errors.Is(err, pddl.ErrUnsupported) || !assert.NoError(t, err) {
		return
	}
	switch result.Status {
	case cairn.Solved:
		cost, err := plain.Replay(result.Plan.Steps)
		assert.NoError(t, err)
		assert.InDelta(t, cost, result.Plan.Cost, 1e-9)
	case cairn.Unsolvable:
		assert.False(t, solvable, result.Reason)
	default:
		assert.Equal(t, cairn.SearchEHC, options.Search, "only hill-climbing may give up")
	}
}

func TestHillClimbingAloneGivesUpAtADeadEnd(t *testing.T) {
	// The short way needs the token twice, which a relaxed plan cannot see.
	text := tasktest.Text{
		Domain: `(define (domain d) (:predicates (at ?x) (road ?x ?y) (token) (paid) (ledge) (top))
			(:action jump :precondition (at a) :effect (and (ledge) (not (at a))))
			(:action pay :precondition (and (ledge) (token)) :effect (and (paid) (not (token))))
			(:action climb :precondition (and (paid) (token)) :effect (top))
			(:action walk :parameters (?x ?y) :precondition (and (at ?x) (road ?x ?y)) :effect (and (at ?y) (not (at ?x))))
			(:action arrive :precondition (at d) :effect (and (top) (token))))`,
		Problem: `(define (problem p) (:domain d) (:objects a b c d)
			(:init (at a) (token) (road a b) (road b c) (road c d)) (:goal (top)))`,
	}
	assert.Equal(t, cairn.GaveUp, solve(t, text, cairn.Options{Search: cairn.SearchEHC}).Status)
	assert.Len(t, solve(t, text, cairn.Options{}).Plan.Steps, 4)
}

func TestUnsolvableSaysWhy(t *testing.T) {
	for folder, reason := range map[string]string{
		"search-exclusive-goals": "(on b1 b2) and (on b5 b2) exclude each other",
		"search-missing-fact":    "(at box town)",
	} {
		result := solve(t, tasktest.Example(t, "cases/"+folder), cairn.Options{})
		assert.Equal(t, cairn.Unsolvable, result.Status)
		assert.Contains(t, result.Reason, reason)
	}
}

type backendFunc func(search.Problem) search.Result

func (f backendFunc) Search(_ context.Context, problem search.Problem) (search.Result, error) {
	return f(problem), nil
}

func TestAFaultyBackEndIsAnErrorAndNoPlan(t *testing.T) {
	for message, backend := range map[string]backendFunc{
		"not valid":        func(search.Problem) search.Result { return search.Result{Outcome: search.Solved} },
		"but there is one": func(search.Problem) search.Result { return search.Result{Outcome: search.Unsolvable} },
		"oops":             func(search.Problem) search.Result { panic("oops") },
	} {
		result, err := solveUntil(t.Context(), textOf(generate.Gripper(2)), cairn.Options{Backend: backend})
		assert.ErrorContains(t, err, message)
		assert.Equal(t, cairn.Stopped, result.Status)
		assert.Empty(t, result.Plan.Steps)
	}
}

func TestNoHookCostsAutoItsCompleteness(t *testing.T) {
	result := solve(t, tasktest.Example(t, "cases/search-hill-climbing-dead-end"), cairn.Options{
		Hook: func(agenda.Entry) search.Hook {
			return func(ground.State, ground.Action, ground.State) bool { return true }
		},
	})
	assert.Equal(t, cairn.Solved, result.Status)
	assert.Positive(t, result.Stats.Pruned)
}

func TestRefusesOptionsOutOfRange(t *testing.T) {
	for want, options := range map[string]cairn.Options{
		"Search is out of range: 9": {Search: 9}, "Ordering is out of range: -1": {Ordering: -1}, "Prune is out of range: 3": {Prune: 3},
		"Threads is out of range: -1": {Threads: -1}, "Bound is out of range: NaN": {Bound: new(math.NaN())},
	} {
		_, err := solveUntil(t.Context(), textOf(generate.Gripper(2)), options)
		assert.ErrorContains(t, err, want)
	}
}

func TestEndsWithTheContextInEveryStage(t *testing.T) {
	before, cause := runtime.NumGoroutine(), errors.New("enough")
	for _, stage := range []string{"reading", "grounding", "ordering goals", "searching"} {
		ctx, cancel := context.WithCancelCause(t.Context())
		result, err := solveUntil(ctx, textOf(generate.Hanoi(40)), cairn.Options{Threads: 4, OnProgress: func(p cairn.Progress) {
			if p.Stage == stage && (stage != "searching" || p.Stats.Evaluated > 0) {
				cancel(cause)
			}
		}})
		assert.ErrorIs(t, err, cause, stage)
		assert.Equal(t, cairn.Stopped, result.Status)
		cancel(nil)
	}
	for tries := 0; runtime.NumGoroutine() > before && tries < 1000; tries++ {
		time.Sleep(10 * time.Millisecond) // a goroutine that has returned may still be counted
	}
	assert.LessOrEqual(t, runtime.NumGoroutine(), before)
}

func TestAnytimeReportsCheaperPlansAndReturnsTheLast(t *testing.T) {
	var costs []float64
	options := cairn.Options{Anytime: true, Search: cairn.SearchEHC, Linearize: cairn.On, OnPlan: func(p cairn.Plan) { costs = append(costs, p.Cost) }}
	result := solve(t, textOf(generate.Gripper(4)), options)
	require.Greater(t, len(costs), 1)
	assert.IsDecreasing(t, costs)
	assert.Equal(t, 11.0, result.Plan.Cost)
	assert.True(t, result.Optimal)
	assert.Equal(t, 11.0, result.LowerBound)
}

func TestConcurrentCallsGiveTheSamePlanOnAnyNumberOfThreads(t *testing.T) {
	for _, task := range []generate.Task{generate.Hanoi(8), generate.Blocks(20, 1), generate.Logistics(40, 1), generate.Tyreworld(8)} {
		want := solve(t, textOf(task), cairn.Options{Threads: 1})
		var group sync.WaitGroup
		for threads := range 4 {
			group.Go(func() {
				got, err := solveUntil(t.Context(), textOf(task), cairn.Options{Threads: threads + 1, OnProgress: func(cairn.Progress) {}})
				assert.NoError(t, err)
				assert.Equal(t, want.Plan, got.Plan, "%s on %d", task.Name, threads+1)
			})
		}
		group.Wait()
	}
}
