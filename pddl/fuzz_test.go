package pddl_test

import (
	"errors"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/validate"
)

// seedTasks returns the examples, the cases and some random tasks.
func seedTasks(tb testing.TB) []tasktest.Text {
	tb.Helper()
	var tasks []tasktest.Text
	for _, example := range []string{"courier", "laundry", "lanterns", "ferry"} {
		tasks = append(tasks, tasktest.Example(tb, example))
	}
	cases, err := os.ReadDir(tasktest.Path("testdata/cases"))
	require.NoError(tb, err)
	for _, c := range cases {
		tasks = append(tasks, tasktest.Example(tb, "cases/"+c.Name()))
	}
	return append(tasks, tasktest.Random(1, tasktest.ADL), tasktest.Random(2, tasktest.Derived))
}

// FuzzDomain changes a domain, and keeps the problem that goes with it.
func FuzzDomain(f *testing.F) {
	tasks := seedTasks(f)
	for i, text := range tasks {
		f.Add(uint8(i), text.Domain)
	}
	f.Add(uint8(0), "(define (domain d)) (:axiom :vars (?x- (either)) :implies (p ?x)) #| (define (")
	f.Fuzz(func(t *testing.T, task uint8, domain string) {
		readsSoundly(t, tasktest.Text{Domain: domain, Problem: tasks[int(task)%len(tasks)].Problem})
	})
}

// FuzzProblem changes a problem, and keeps its domain.
func FuzzProblem(f *testing.F) {
	tasks := seedTasks(f)
	for i, text := range tasks {
		f.Add(uint8(i), text.Problem)
	}
	f.Add(uint8(3), "(define (problem p) (:init (= fare) (not) (at 1 ())) (:metric minimize (())) (:goal (= (()) ?)))")
	f.Fuzz(func(t *testing.T, task uint8, problem string) {
		readsSoundly(t, tasktest.Text{Domain: tasks[int(task)%len(tasks)].Domain, Problem: problem})
	})
}

// A fuzzer's changes seldom get past the parentheses, so this test swaps whole words and lists.
func TestShuffledTasksAreReadSoundly(t *testing.T) {
	tasks := seedTasks(t)
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		text, donor := tasks[random.IntN(len(tasks))], tasks[random.IntN(len(tasks))]
		for range 1 + random.IntN(3) {
			target := []*string{&text.Domain, &text.Problem}[random.IntN(2)]
			source := []string{donor.String(), text.String(), ""}[random.IntN(3)]
			start, end := randomItem(random, *target)
			from, to := randomItem(random, source)
			*target = (*target)[:start] + source[from:to] + " " + (*target)[[]int{start, end, end}[random.IntN(3)]:]
		}
		readsSoundly(t, text)
	}
}

// randomItem returns the bounds of some word or list.
func randomItem(random *rand.Rand, text string) (start, end int) {
	if text == "" {
		return 0, 0
	}
	start = random.IntN(len(text))
	if random.IntN(2) == 0 {
		start = strings.LastIndexAny(text[:start], "() \n") + 1
		return start, start + max(0, strings.IndexAny(text[start:], "() \n"))
	}
	start = max(0, strings.LastIndexByte(text[:start], '('))
	depth := 0
	for end = start; end < len(text) && (end == start || depth > 0); end++ {
		depth += strings.Count(text[end:end+1], "(") - strings.Count(text[end:end+1], ")")
	}
	return start, end
}

// readsSoundly requires either placed errors of one kind, or a task that can be evaluated.
func readsSoundly(t *testing.T, text tasktest.Text) {
	t.Helper()
	domain, problem := text.Sources()
	task, _, err := pddl.Parse(t.Context(), domain, problem)
	if err == nil {
		_, _ = validate.Steps(limit.WithBudget(t.Context(), limit.Quantum*4), task, nil)
	} else {
		require.NotEqual(t, errors.Is(err, pddl.ErrInvalid), errors.Is(err, pddl.ErrUnsupported))
	}

	diagnostics, checkErr := pddl.Check(t.Context(), domain, &problem)
	require.NoError(t, checkErr)
	failed := false
	for _, d := range diagnostics {
		require.True(t, d.File != "" && d.Line > 0 && d.Column > 0 && d.Message != "", d)
		failed = failed || d.Severity == pddl.Error
	}
	require.Equal(t, err != nil, failed)

	_, checkErr = pddl.Check(t.Context(), domain, nil)
	require.NoError(t, checkErr)
}
