// Package groundtest gives tests ground tasks, and their facts and actions by name.
package groundtest

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Ground returns the ground task of a text, or fails the test.
func Ground(tb testing.TB, text tasktest.Text) *ground.Task {
	tb.Helper()
	task, err := ground.Ground(tb.Context(), text.Parse(tb))
	require.NoError(tb, err, text)
	return task
}

// Generated grounds a generated task.
func Generated(tb testing.TB, task generate.Task) *ground.Task {
	tb.Helper()
	return Ground(tb, tasktest.Text{Domain: task.Domain, Problem: task.Problem})
}

// Shared grounds a problem under ../shared/tasks. It skips the test if that is absent.
func Shared(tb testing.TB, problem string) *ground.Task {
	tb.Helper()
	return Ground(tb, tasktest.Shared(tb, problem))
}

// Fact returns the fact with a name like "(on a b)", or fails the test.
func Fact(tb testing.TB, task *ground.Task, name string) ground.Fact {
	tb.Helper()
	f, found := task.FactNamed(name)
	require.True(tb, found, "the task has no fact %s", name)
	return f
}

// FactNames returns the names of some facts.
func FactNames(task *ground.Task, facts []ground.Fact) []string { return named(facts, task.FactName) }

// ActionNames returns the names of some actions.
func ActionNames(task *ground.Task, actions []ground.Action) []string {
	return named(actions, task.ActionName)
}

func named[T any](items []T, nameOf func(T) string) (names []string) {
	for _, item := range items {
		names = append(names, nameOf(item))
	}
	return names
}

// Replay returns the state after a plan. It fails the test if a step does not apply.
func Replay(tb testing.TB, task *ground.Task, start ground.State, plan []ground.Action) ground.State {
	tb.Helper()
	simulator := task.NewSimulator()
	state, next := start.Clone(), start.Clone()
	for i, a := range plan {
		require.True(tb, state.HoldsAll(task.Precondition(a)), "step %d, %s, does not apply", i+1, task.ActionName(a))
		simulator.Apply(state, a, next)
		state, next = next, state
	}
	return state
}
