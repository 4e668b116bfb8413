package cairn_test

import (
	"context"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

func TestAPanicInACallbackIsAnError(t *testing.T) {
	text := tasktest.Example(t, "courier")
	text.Problem = strings.Replace(text.Problem, "(:domain courier)", "", 1) // for a warning
	for want, options := range map[string]cairn.Options{
		"in OnProgress: panic: oops": {OnProgress: func(cairn.Progress) { panic("oops") }},
		"in OnWarning: panic: oops":  {OnWarning: func(pddl.Diagnostic) { panic("oops") }},
		"panic: making a hook":       {Threads: 2, Hook: func(agenda.Entry) search.Hook { panic("making a hook") }},
		"panic: in a hook": {Threads: 2, Hook: func(agenda.Entry) search.Hook {
			return func(ground.State, ground.Action, ground.State) bool { panic("in a hook") }
		}},
	} {
		result, err := solveUntil(t.Context(), text, options)
		require.ErrorContains(t, err, want)
		assert.Equal(t, cairn.Stopped, result.Status, want)
	}
}

func TestAPanicInOnPlanKeepsThePlan(t *testing.T) {
	for _, anytime := range []bool{false, true} {
		result, err := solveUntil(t.Context(), tasktest.Example(t, "courier"), cairn.Options{Anytime: anytime, OnPlan: func(cairn.Plan) { panic("oops") }})
		require.ErrorContains(t, err, "in OnPlan: panic: oops")
		assert.Len(t, result.Plan.Steps, 4)
	}
}

// stalling searches until it is told to stop. Meanwhile only the timer reports progress.
type stalling struct{ started atomic.Bool }

func (s *stalling) Search(ctx context.Context, _ search.Problem) (search.Result, error) {
	s.started.Store(true)
	<-ctx.Done()
	return search.Result{}, context.Cause(ctx)
}

func TestAPanicOnTheTimerEndsTheRun(t *testing.T) {
	backend, panics := new(stalling), 0
	result, err := solveUntil(t.Context(), tasktest.Example(t, "courier"), cairn.Options{Backend: backend, OnProgress: func(cairn.Progress) {
		if backend.started.Load() {
			panics++
			panic("oops")
		}
	}})
	require.ErrorContains(t, err, "in OnProgress: panic: oops")
	assert.Equal(t, cairn.Stopped, result.Status)
	assert.Equal(t, 1, panics)
}
