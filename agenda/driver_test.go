package agenda_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/ehc"
	"github.com/cairn-planner/cairn/search/gbfs"
)

func agendaOf(t *testing.T, task *ground.Task) *agenda.Agenda {
	t.Helper()
	built, err := agenda.Build(t.Context(), task, analysis.NewHeuristicOrdering(task))
	require.NoError(t, err)
	return built
}

func drive(t *testing.T, driver agenda.Driver, task *ground.Task) search.Result {
	t.Helper()
	result, err := driver.Solve(t.Context(), task, agendaOf(t, task))
	require.NoError(t, err)
	if result.Outcome == search.Solved {
		require.True(t, groundtest.Replay(t, task, task.Initial(), result.Plan).HoldsAll(task.Goal()))
	}
	return result
}

// spy records the problems that it passes on.
type spy struct {
	search.Backend
	goals, actions []int
}

func (s *spy) Search(ctx context.Context, problem search.Problem) (search.Result, error) {
	s.goals, s.actions = append(s.goals, len(problem.Goal)), append(s.actions, problem.Task.NumActions())
	return s.Backend.Search(ctx, problem)
}

func TestGoalSetsGrow(t *testing.T) {
	backend := &spy{Backend: ehc.New(0)}
	result := drive(t, agenda.Driver{Backend: backend}, groundtest.Generated(t, generate.Stack(5, 1)))
	assert.Len(t, result.Plan, 8)
	assert.Equal(t, []int{1, 2, 3, 4}, backend.goals)
}

func TestRelevanceHandsOverFewActions(t *testing.T) {
	backend := &spy{Backend: ehc.New(0)}
	result := drive(t, agenda.Driver{Backend: backend, Relevance: true}, groundtest.Generated(t, generate.Stack(30, 1)))
	assert.Len(t, result.Plan, 58)
	require.Len(t, backend.actions, 29)
	for _, actions := range backend.actions {
		assert.LessOrEqual(t, actions, 3)
	}
}

func TestRelevanceWidensUntilThereIsAPlan(t *testing.T) {
	for _, task := range []generate.Task{generate.Hanoi(5), generate.Tyreworld(3), generate.Logistics(6, 1), generate.Gripper(5)} {
		driver := agenda.Driver{Backend: gbfs.New(gbfs.Options{}), Relevance: true}
		assert.Equal(t, search.Solved, drive(t, driver, groundtest.Generated(t, task)).Outcome, task.Name)
	}
}

func TestRecoversFromTheDeadlockOfSection43(t *testing.T) {
	task := groundtest.Ground(t, tasktest.Example(t, "cases/search-agenda-leads-to-deadlock"))
	require.Len(t, agendaOf(t, task).Entries(), 2)
	assert.Len(t, drive(t, agenda.Driver{Backend: gbfs.New(gbfs.Options{})}, task).Plan, 4)
}

// buried is the case of Section 5.2.1: B stands on C, and nothing orders the goals.
func buried(t *testing.T, goals string) *ground.Task {
	t.Helper()
	return groundtest.Ground(t, tasktest.Text{
		Domain: generate.Stack(2, 1).Domain,
		Problem: fmt.Sprintf(`(define (problem p) (:domain blocks) (:objects a b c d)
			(:init (arm-empty) (on-table a) (on b c) (on-table c) (on-table d) (clear a) (clear b) (clear d))
			(:goal (and %s)))`, goals),
	})
}

func TestHookCutsAGoalThatMustBeDestroyed(t *testing.T) {
	task := buried(t, "(on a b) (on c d)")
	hook := agenda.NewHook()(agenda.Entry{Task: task, Goal: task.Goal(), Added: task.Goal()})
	cutsLastOf := func(steps ...string) bool {
		var plan []ground.Action
		for _, step := range steps {
			for a := range ground.Action(task.NumActions()) {
				if task.ActionName(a) == step {
					plan = append(plan, a)
				}
			}
		}
		require.Len(t, plan, len(steps))
		last := len(plan) - 1
		return hook(groundtest.Replay(t, task, task.Initial(), plan[:last]), plan[last], groundtest.Replay(t, task, task.Initial(), plan))
	}
	assert.True(t, cutsLastOf("(pick-up a)", "(stack a b)"))
	assert.False(t, cutsLastOf("(unstack b c)", "(put-down b)", "(pick-up a)", "(stack a b)"))
}

func TestLinearisingClearsTheBaseFirst(t *testing.T) {
	for _, goals := range []string{"(on a b) (on c d)", "(on c d) (on a b)"} {
		assert.Len(t, drive(t, agenda.Driver{Backend: ehc.New(0), Linearize: true, Relevance: true}, buried(t, goals)).Plan, 6)
	}
	// Here the only goal that may come first needs an intermediate goal.
	assert.Len(t, drive(t, agenda.Driver{Backend: ehc.New(0), Linearize: true, Relevance: true}, buried(t, "(on a b) (on c a)")).Plan, 6)
}

// Otherwise a run that achieves goal after goal looks stalled, and is given up.
func TestEachSingleGoalCountsAsProgress(t *testing.T) {
	const balls = 20
	task, gauge := groundtest.Generated(t, generate.Gripper(balls)), new(progress.Gauge)
	result, err := agenda.Driver{Backend: ehc.New(0), Linearize: true}.Solve(progress.With(t.Context(), gauge), task, agenda.Single(task))
	require.NoError(t, err)
	assert.Equal(t, search.Solved, result.Outcome)
	assert.GreaterOrEqual(t, gauge.Read().Improvements, int64(balls))
}

func TestAHookThatCutsEverythingCostsNoPlan(t *testing.T) {
	everything := func(agenda.Entry) search.Hook {
		return func(ground.State, ground.Action, ground.State) bool { return true }
	}
	for _, relevance := range []bool{false, true} {
		driver := agenda.Driver{Backend: gbfs.New(gbfs.Options{}), Hook: everything, Relevance: relevance}
		result := drive(t, driver, groundtest.Generated(t, generate.Blocks(6, 1)))
		assert.Equal(t, search.Solved, result.Outcome)
		assert.Positive(t, result.Stats.Pruned)
	}
}

func TestHookSeesTheWholeTaskUnderRelevance(t *testing.T) {
	task, calls := groundtest.Generated(t, generate.Blocks(8, 1)), 0
	hook := func(agenda.Entry) search.Hook {
		return func(parent ground.State, action ground.Action, state ground.State) bool {
			calls++
			assert.True(t, groundtest.Replay(t, task, parent, []ground.Action{action}).Equal(state))
			return false
		}
	}
	result := drive(t, agenda.Driver{Backend: ehc.New(0), Hook: hook, Relevance: true}, task)
	assert.GreaterOrEqual(t, calls, len(result.Plan))
}
