package graphplan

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
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

func whole(task *ground.Task) search.Problem {
	return search.Problem{Task: task, Start: task.Initial(), Goal: task.Goal()}
}

// solve runs Graphplan, and replays any plan that it finds.
func solve(t *testing.T, problem search.Problem) search.Result {
	t.Helper()
	result, err := New().Search(limit.WithBudget(t.Context(), 2e9), problem)
	require.NoError(t, err)
	if result.Outcome == search.Solved {
		require.True(t, groundtest.Replay(t, problem.Task, problem.Start, result.Plan).HoldsAll(problem.Goal))
	}
	return result
}

func TestAgreesWithBreadthFirstSearch(t *testing.T) {
	for _, language := range []groundtest.Language{groundtest.STRIPS, groundtest.ADL} {
		outcomes := map[search.Outcome]int{}
		groundtest.EachRandom(t, language, 600, func(task *ground.Task) {
			space, err := exact.Enumerate(limit.From(t.Context()), task, 100_000)
			require.NoError(t, err)
			distances := space.Distances()
			problem := whole(task)
			for _, id := range []int{0, space.Len() / 2} {
				space.Load(id, problem.Start)
				result := solve(t, problem)
				outcomes[result.Outcome]++
				require.Equal(t, distances[id] >= 0, result.Outcome == search.Solved)
				require.LessOrEqual(t, int(result.Stats.TimeSteps), max(distances[id], 0))
			}
		})
		assert.Greater(t, outcomes[search.Solved], 200)
		assert.Greater(t, outcomes[search.Unsolvable], 200)
		assert.Zero(t, outcomes[search.GaveUp])
	}
}

// fewestSteps is a breadth-first search over all sets of independent STRIPS actions.
func fewestSteps(task *ground.Task) int {
	deletesFrom := func(a, b ground.Action) bool {
		return slices.ContainsFunc(task.Delete(ground.Effect(a)), func(f ground.Fact) bool {
			return slices.Contains(task.Precondition(b), f) || slices.Contains(task.Add(ground.Effect(b)), f)
		})
	}
	simulator, seen := task.NewSimulator(), task.NewRegistry()
	layer := []ground.State{task.Initial()}
	for steps := 0; len(layer) > 0; steps++ {
		var next []ground.State
		var extend func(state ground.State, candidates []ground.Action)
		extend = func(state ground.State, candidates []ground.Action) {
			if _, isNew := seen.Insert(state); isNew {
				next = append(next, state)
			}
			for i, a := range candidates {
				successor := state.Clone()
				simulator.Apply(state, a, successor)
				extend(successor, slices.DeleteFunc(slices.Clone(candidates[i+1:]), func(b ground.Action) bool {
					return deletesFrom(a, b) || deletesFrom(b, a)
				}))
			}
		}
		for _, state := range layer {
			if state.HoldsAll(task.Goal()) {
				return steps
			}
			extend(state, simulator.AppendApplicable(nil, state))
		}
		layer = next
	}
	return -1
}

func TestPlansHaveTheFewestParallelSteps(t *testing.T) {
	parallel := 0
	groundtest.EachRandom(t, groundtest.STRIPS, 600, func(task *ground.Task) {
		// The plain search is exponential in the actions.
		if result := solve(t, whole(task)); result.Outcome == search.Solved && task.NumActions() <= 24 {
			require.EqualValues(t, fewestSteps(task), result.Stats.TimeSteps)
			if len(result.Plan) > int(result.Stats.TimeSteps) {
				parallel++
			}
		}
	})
	assert.Greater(t, parallel, 50)
}

func TestKnownPlanLengths(t *testing.T) {
	for _, c := range []struct {
		task           generate.Task
		steps, actions int
	}{
		{generate.Hanoi(5), 31, 31},
		{generate.Stack(8, 1), 14, 14},
		{generate.Reverse(6, 1), 12, 12},
		{generate.Gripper(4), 7, 11},
		{generate.Tyreworld(1), 12, 19},
		{generate.Tyreworld(2), 18, 30},
	} {
		result := solve(t, whole(groundtest.Generated(t, c.task)))
		assert.EqualValues(t, c.steps, result.Stats.TimeSteps, c.task.Name)
		assert.Len(t, result.Plan, c.actions, c.task.Name)
		assert.GreaterOrEqual(t, result.Stats.ActionsTried, int64(c.actions), c.task.Name)
	}
}

func TestThePapersTasks(t *testing.T) {
	for problem, steps := range map[string]int64{
		"blocks/large-a": 12, "blocks/large-b": 18, "hanoi/discs-7": 127, "woodshop/wood1": 6, "woodshop/wood2": 8,
	} {
		t.Run(problem, func(t *testing.T) {
			result := solve(t, whole(groundtest.Shared(t, "paper/"+problem+".pddl")))
			assert.Equal(t, steps, result.Stats.TimeSteps)
		})
	}
}

func TestTheLevelOffTestProvesWhatMutexesCannot(t *testing.T) {
	// Any two pigeons fit, so no two goals are mutually exclusive.
	task := groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain holes) (:requirements :typing) (:types pigeon hole)
			(:predicates (free ?h - hole) (out ?p - pigeon) (housed ?p - pigeon) (in ?p - pigeon ?h - hole))
			(:action enter :parameters (?p - pigeon ?h - hole) :precondition (and (free ?h) (out ?p))
				:effect (and (in ?p ?h) (housed ?p) (not (free ?h)) (not (out ?p))))
			(:action leave :parameters (?p - pigeon ?h - hole) :precondition (in ?p ?h)
				:effect (and (free ?h) (out ?p) (not (housed ?p)) (not (in ?p ?h)))))`,
		Problem: `(define (problem four) (:domain holes) (:objects a b c d - pigeon x y z - hole)
			(:init (out a) (out b) (out c) (out d) (free x) (free y) (free z))
			(:goal (and (housed a) (housed b) (housed c) (housed d))))`,
	})
	result := solve(t, whole(task))
	assert.Equal(t, search.Unsolvable, result.Outcome)
	assert.Positive(t, result.Stats.ActionsTried)
}

func TestProvesACycleOfBlocksUnsolvable(t *testing.T) {
	for blocks := 3; blocks <= 6; blocks++ {
		task := groundtest.Generated(t, generate.Stack(blocks, 1))
		problem := whole(task)
		// The goal is one tower. Put its bottom on its top as well.
		ends := map[string]int{}
		for _, name := range groundtest.FactNames(task, task.Goal()) {
			words := strings.Fields(strings.Trim(name, "()"))
			ends[words[1]]++
			ends[words[2]]--
		}
		named := map[int]string{}
		for block, end := range ends {
			named[end] = block
		}
		problem.Goal = append(slices.Clone(task.Goal()), groundtest.Fact(t, task, "(on "+named[-1]+" "+named[1]+")"))
		assert.Equal(t, search.Unsolvable, solve(t, problem).Outcome)
	}
}

func TestKeepsAHarmfulEffectFromFiring(t *testing.T) {
	task := groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain bag) (:requirements :adl) (:predicates (bag-home) (key-home) (key-in-bag) (at-work))
			(:action take-out :effect (not (key-in-bag)))
			(:action commute :precondition (bag-home)
				:effect (and (at-work) (not (bag-home)) (when (key-in-bag) (not (key-home))))))`,
		Problem: `(define (problem p) (:domain bag) (:init (bag-home) (key-home) (key-in-bag)) (:goal (and (at-work) (key-home))))`,
	})
	result := solve(t, whole(task))
	assert.Equal(t, []string{"(take-out)", "(commute)"}, groundtest.ActionNames(task, result.Plan))
	assert.EqualValues(t, 2, result.Stats.TimeSteps)
}

func TestAGoalThatHoldsNeedsNoStep(t *testing.T) {
	problem := whole(groundtest.Generated(t, generate.Hanoi(2)))
	problem.Goal = problem.Start.AppendFacts(nil)
	assert.Equal(t, search.Result{Outcome: search.Solved}, solve(t, problem))
}

func TestRefusesRecursiveDerivedPredicates(t *testing.T) {
	task := groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain roads) (:requirements :adl :derived-predicates) (:predicates (road ?x ?y) (linked ?x ?y))
			(:derived (linked ?x ?y) (or (road ?x ?y) (exists (?z) (and (road ?x ?z) (linked ?z ?y)))))
			(:action build :parameters (?x ?y) :effect (road ?x ?y)))`,
		Problem: `(define (problem p) (:domain roads) (:objects a b c) (:init) (:goal (linked a c)))`,
	})
	_, err := New().Search(t.Context(), whole(task))
	assert.ErrorIs(t, err, pddl.ErrUnsupported)
	assert.ErrorContains(t, err, "recursive")
}

func TestStoppingIsNeverAProof(t *testing.T) {
	problem := whole(groundtest.Generated(t, generate.Hanoi(6)))
	backend := New()
	for budget := int64(1); budget < 1<<21; budget *= 2 {
		result, err := backend.Search(limit.WithBudget(t.Context(), budget), problem)
		require.ErrorIs(t, err, limit.ErrBudget)
		require.Equal(t, search.GaveUp, result.Outcome)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := backend.Search(ctx, problem)
	assert.ErrorIs(t, err, context.Canceled)
}

func BenchmarkGraphplan(b *testing.B) {
	for _, generated := range []generate.Task{generate.Hanoi(6), generate.Blocks(10, 1), generate.Tyreworld(2)} {
		problem := whole(groundtest.Generated(b, generated))
		b.Run(generated.Name, func(b *testing.B) {
			for b.Loop() {
				_, err := New().Search(b.Context(), problem)
				require.NoError(b, err)
			}
		})
	}
}
