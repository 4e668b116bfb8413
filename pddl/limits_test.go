package pddl_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

func nested(depth int, opening, core string) string {
	return strings.Repeat(opening, depth) + core + strings.Repeat(")", depth)
}

// numbered joins copies of a text, with <i> replaced by the number of each and <j> by the next.
func numbered(count int, format string) string {
	var b strings.Builder
	for i := range count {
		b.WriteString(strings.NewReplacer("<i>", fmt.Sprint(i), "<j>", fmt.Sprint(i+1)).Replace(format))
	}
	return b.String()
}

// manyFacts returns a task with a given number of initial facts and a tenth as many objects.
func manyFacts(tb testing.TB, facts int) tasktest.Text {
	tb.Helper()
	var objects, roads strings.Builder
	places := facts / 10
	for i := range places {
		fmt.Fprintf(&objects, "p%d ", i)
	}
	for i := range facts {
		fmt.Fprintf(&roads, "(road p%d p%d)\n", i/10, (i*7919+i/10)%places)
	}
	return edited(tb, "courier", edit{"depot mill", objects.String() + "depot mill", "(van-at depot)", roads.String() + "(van-at depot)"})
}

func TestNestingIsReadUpToItsLimit(t *testing.T) {
	const deepest = sexpr.MaxDepth - 5
	for _, e := range []edit{
		{"(at box town)", nested(deepest, "(not ", "(at box town)")},
		{"(road ?from ?to))", nested(deepest, "(exists (?p) ", "(road ?p ?to)") + ")"},
		{"(van-at ?to))", nested(deepest, "(when (van-at ?from) ", "(van-at ?to)") + ")"},
	} {
		text := edited(t, "courier", e)
		text.Parse(t)
		check(t, text, true)
	}
	for _, goal := range []string{nested(sexpr.MaxDepth, "(and ", ""), strings.Repeat("(", 1_000_000)} {
		got := errorsOf(t, edited(t, "courier", edit{"(at box town)", goal}), pddl.ErrInvalid)
		assert.Contains(t, brief(got), "nested too deeply: the limit is 10000 levels")
		assert.Less(t, len(got[0].String()), 600)

		got = errorsOf(t, tasktest.Text{Domain: goal + goal, Problem: goal}, pddl.ErrInvalid)
		assert.Len(t, got, 2)
	}
}

func TestAnOversizedFileIsRefusedUnread(t *testing.T) {
	domain, _ := tasktest.Example(t, "courier").Sources()
	_, _, err := pddl.Parse(t.Context(), domain, pddl.Source{Name: "huge", Text: make([]byte, pddl.MaxFileSize+1)})
	require.ErrorIs(t, err, pddl.ErrInvalid)
	assert.ErrorContains(t, err, "huge:1:1: error: the file is too large: the limit is 512 MiB")
}

func TestWorkAndMemoryAreLinear(t *testing.T) {
	measure := func(facts int) (work, bytes float64) {
		domain, problem := manyFacts(t, facts).Sources()
		meter := limit.NewMeter(func(int64) error { return nil })
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		task, _, err := pddl.Parse(limit.WithMeter(t.Context(), meter), domain, problem)
		runtime.ReadMemStats(&after)
		require.NoError(t, err)
		require.Equal(t, facts+2, model.Open(task).Predicates[1].Initial.Count)
		last := model.Open(task).Predicates[1].Initial.At(facts - 1)
		require.Equal(t, fmt.Sprintf("(road p%d p%d)", facts/10-1, ((facts-1)*7919+facts/10-1)%(facts/10)), model.Open(task).Call("road", last))
		return float64(meter.Spent()), float64(after.TotalAlloc - before.TotalAlloc)
	}
	smallWork, smallBytes := measure(20_000)
	largeWork, largeBytes := measure(200_000)
	assert.Less(t, largeWork/smallWork, 11.0)
	assert.Less(t, largeBytes/smallBytes, 15.0)
}

func TestThousandsOfMistakesGiveAShortList(t *testing.T) {
	got := errorsOf(t, edited(t, "courier", edit{"(:init", "(:init" + numbered(5000, "(van-at q<i>)")}), pddl.ErrInvalid)
	require.Len(t, got, 50)
	assert.Contains(t, got[49].Message, "no more than 50 errors are shown")

	got = errorsOf(t, edited(t, "courier", edit{"(:init", "(:init" + strings.Repeat("(van-at nowhere)", 5000)}), pddl.ErrInvalid)
	assert.Len(t, got, 1)

	got = errorsOf(t, edited(t, "courier", edit{"(:action load", numbered(5000, "(:action a<i> :effect (and)\n") + "(:action load"}), pddl.ErrInvalid)
	assert.Len(t, got, 20)
}

func TestLongChainsOfTypesAndRules(t *testing.T) {
	const length = 20_000
	task := model.Open(tasktest.Parse(t, fmt.Sprintf("(define (domain d) (:types %s) (:constants c - t0) (:predicates (top ?x - t%d) (p%[2]d) %s) %s)",
		numbered(length, "t<i> - t<j> "), length, numbered(length, "(p<i>)"), numbered(length, "(:derived (p<i>) (not (p<j>)))")), emptyProblem))
	assert.Len(t, task.Types[length+1].Members, 1)
	assert.Empty(t, task.Types[length].Members, "nothing ranges over the types in between")
	assert.Equal(t, length-1, task.Predicates[2].Stratum)
}

func TestReadingStopsWithItsContext(t *testing.T) {
	domain, problem := manyFacts(t, 20_000).Sources()
	stop := errors.New("enough")
	ended, cancel := context.WithCancelCause(t.Context())
	cancel(stop)
	_, _, err := pddl.Parse(ended, domain, problem)
	require.ErrorIs(t, err, stop)

	// Wherever it is stopped, it reports that and nothing else.
	stops := 0
	for budget := int64(0); ; budget += limit.Quantum {
		diagnostics, err := pddl.Check(limit.WithBudget(t.Context(), budget), domain, &problem)
		assert.Empty(t, diagnostics)
		if err == nil {
			break
		}
		require.ErrorIs(t, err, limit.ErrBudget)
		stops++
	}
	assert.Greater(t, stops, 10)
}

func TestConcurrentCallsAgree(t *testing.T) {
	text := tasktest.Example(t, "lanterns")
	want := model.Open(text.Parse(t))
	domain, problem := text.Sources()
	var calls sync.WaitGroup
	for range 8 {
		calls.Go(func() {
			if task, _, err := pddl.Parse(t.Context(), domain, problem); assert.NoError(t, err) {
				assert.Equal(t, want, model.Open(task))
			}
		})
	}
	calls.Wait()
}
