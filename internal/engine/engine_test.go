package engine

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/pddltest"
	"github.com/cairn-planner/cairn/search/gbfs"
)

func parse(t *testing.T, task generate.Task) *pddl.Task {
	t.Helper()
	return tasktest.Parse(t, task.Domain, task.Problem)
}

// prepared returns an engine that is ready for its race on the ground task, or nil if that needs no race.
func prepared(t *testing.T, task *pddl.Task, settings Settings) *Engine {
	t.Helper()
	e := New(task, settings)
	proof, err := e.groundWhole(t.Context())
	if proof == nil && err == nil {
		proof, err = e.orderGoals(t.Context())
	}
	if require.NoError(t, err); proof != nil {
		return nil
	}
	return e
}

// In a race the first strategy solves nearly every small task, and would hide the faults of the others.
func TestEachStrategyAloneAgreesWithBreadthFirstSearch(t *testing.T) {
	plans, proofs := map[string]int{}, map[string]int{}
	for _, mode := range []tasktest.Mode{tasktest.STRIPS, tasktest.Conjunctive, tasktest.ADL, tasktest.Derived} {
		for seed := range uint64(60) {
			text := tasktest.Random(7000+seed, mode)
			task := text.Parse(t)
			e := prepared(t, task, Settings{OnSchemas: true, Prove: &Request{Bound: math.Inf(1)}})
			if e == nil {
				continue
			}
			plain := pddltest.NewInterpreter(task)
			solvable := plain.Explore().Solvable
			for _, l := range e.lanes(e.afterGrounding()) {
				winner := e.runLanes(t.Context(), []*lane{l})
				require.NoError(t, winner.err, "%s\n%s", l.name, text)
				if plan := winner.answer.Plan; plan != nil {
					_, err := plain.Replay(plan.Names())
					require.NoError(t, err, "%s\n%s", l.name, text)
					plans[l.name]++
				} else if winner.answer.Proof != nil {
					require.False(t, solvable, "%s\n%s", l.name, text)
					proofs[l.name]++
				} else {
					require.Contains(t, l.name, "agenda", "only these give up\n%s", text)
				}
			}
		}
	}
	assert.Len(t, plans, 7, "every strategy finds plans")
	assert.Positive(t, proofs["best-first search"])
	assert.Zero(t, proofs["agenda on subtasks"])
}

func TestOnlyStrategiesThatAcceptATaskEnter(t *testing.T) {
	entrants := func(features feature.Set, settings Settings) []string {
		e := prepared(t, parse(t, generate.Gripper(2)), settings)
		e.features = features
		return names(e.entrants(e.afterGrounding()), func(s strategy) string { return s.name })
	}
	onGround := []string{"agenda and hill-climbing", "probes", "best-first search", "width search"}
	assert.Equal(t, onGround, entrants(0, Settings{}))
	assert.ElementsMatch(t, append(onGround, "agenda on subtasks", "search without grounding"), entrants(feature.Negation, Settings{OnSchemas: true}))
	assert.NotContains(t, entrants(0, Settings{OnSchemas: true, NoAgenda: true}), "agenda on subtasks")
	assert.Equal(t, entrants(0, Settings{OnSchemas: true}), entrants(feature.Classical, Settings{OnSchemas: true}))
	assert.Equal(t, []string{"mine"}, entrants(0, Settings{OnSchemas: true, Only: &Backend{Name: "mine"}}))
}

func TestANewFeatureIsRefusedUntilAStrategyAcceptsIt(t *testing.T) {
	for _, settings := range []Settings{{}, {OnSchemas: true, NoGrounding: true}, {Only: &Backend{Backend: gbfs.New(gbfs.Options{})}}} {
		e := New(parse(t, generate.Gripper(2)), settings)
		e.features |= 1 << 31
		answer, err := e.Solve(t.Context())
		require.ErrorIs(t, err, pddl.ErrUnsupported)
		assert.True(t, answer.IsEmpty())
	}
}

func TestTheWayDependsOnTheTaskAndNotOnTheThreads(t *testing.T) {
	for _, c := range []struct {
		task   generate.Task
		isLazy bool
		stages []string
	}{
		{generate.Blocks(10, 1), false, []string{"grounding", "ordering goals", "searching"}},
		{generate.Hanoi(7), false, []string{"grounding", "ordering goals", "searching"}},
		{generate.Blocks(700, 1), true, []string{"grounding"}},
	} {
		var plans [][]string
		for _, threads := range []int{1, 3} {
			var stages []string
			e := New(parse(t, c.task), Settings{OnSchemas: true, Threads: threads, Observer: Observer{OnStage: func(stage string) { stages = append(stages, stage) }}})
			answer, err := e.Solve(t.Context())
			require.NoError(t, err)
			assert.Equal(t, c.stages, slices.Compact(stages), c.task.Name)
			assert.Equal(t, c.isLazy, e.Stats.Lazy, c.task.Name)
			assert.Equal(t, c.isLazy, answer.Plan.Task == nil, c.task.Name)
			assert.NotEmpty(t, e.Stats.Agenda)
			e.Polish(limit.From(t.Context()), answer.Plan)
			plans = append(plans, answer.Plan.Names())
		}
		assert.Equal(t, plans[0], plans[1], c.task.Name)
	}
}

func TestViewsAreBuiltOnce(t *testing.T) {
	e := New(parse(t, generate.Gripper(2)), Settings{OnSchemas: true, NoAgenda: true})
	schemas, err := e.Schemas(t.Context())
	require.NoError(t, err)
	answer, err := e.Solve(t.Context())
	require.NoError(t, err)

	again, _ := e.Schemas(t.Context())
	assert.Same(t, schemas, again)
	task, _, _ := e.Ground(t.Context())
	assert.Same(t, answer.Plan.Task, task)
}

func TestUnsolvableIsAnAnswerFromEveryStage(t *testing.T) {
	for folder, isKind := range map[string]func(*Proof) bool{
		"search-missing-fact":    func(p *Proof) bool { return p.Explanation != nil },
		"search-exclusive-goals": func(p *Proof) bool { return len(p.Exclusive) == 2 },
		"why-too-few-cups":       func(p *Proof) bool { return p.Task != nil },
	} {
		answer, err := New(tasktest.Example(t, "cases/"+folder).Parse(t), Settings{}).Solve(t.Context())
		require.NoError(t, err, folder)
		assert.True(t, answer.Proof != nil && isKind(answer.Proof), folder)
	}
}

func TestTheProverAnswersWithABound(t *testing.T) {
	const cheapest = 11.0
	prove := func(bound float64) Answer {
		e := prepared(t, parse(t, generate.Gripper(4)), Settings{})
		answer, err := e.Prover()(limit.From(t.Context()), math.MaxInt64, bound)
		require.NoError(t, err)
		return answer
	}
	assert.Equal(t, Answer{Bound: new(cheapest)}, prove(cheapest), "no plan under a bound is no proof that there is none")
	best := prove(math.Inf(1))
	assert.Len(t, best.Plan.Actions, cheapest)
	assert.Equal(t, cheapest, *best.Bound)
}
