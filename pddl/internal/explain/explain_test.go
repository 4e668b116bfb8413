package explain_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/internal/explain"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

func unreachable(t *testing.T, text tasktest.Text) *explain.Finding {
	t.Helper()
	return explain.Analyze(limit.From(t.Context()), model.Open(text.Parse(t))).Unreachable()
}

func told(f *explain.Finding) string {
	if f == nil {
		return ""
	}
	return strings.Join(append([]string{f.Summary}, f.Details...), "\n  ")
}

func TestWording(t *testing.T) {
	for _, c := range []struct {
		name, example string
		edits         []string
		want          string
	}{
		{"solvable", "courier", nil, ""},
		{"goals that only exclude each other", "courier", []string{"(at box town)", "(and (at box town) (loaded box))"}, ""},
		{"a road the wrong way", "courier", []string{"(road mill town)", "(road town mill)"},
			`the goal (at box town) cannot be reached: (road mill town) is missing from the initial state
  (at box town) could come from (unload box town), which needs (van-at town)
  (van-at town) could come from (drive mill town), which needs (road mill town)
  (road mill town) is not in the initial state, and no action makes it true
  the initial state has only (road town mill), with the arguments the other way round
  adding (road mill town) to the initial state removes this obstacle`},
		{"a circle of needs", "courier", []string{"(at box depot)", "", "(at box town)", "(loaded box)"},
			`the goal (loaded box) cannot be reached: (at box depot) is missing from the initial state
  (loaded box) could come from (load box depot), which needs (at box depot)
  (at box depot) is not in the initial state, and never becomes true
  adding (at box depot) to the initial state removes this obstacle; or you may have meant (at box mill) or (at box town)`},
		{"a static goal", "courier", []string{"(at box town)", "(and (at box mill) (road town depot))"},
			`the goal (road town depot) cannot be reached: (road town depot) is not in the initial state, and no action makes it true`},
		{"the wrong type", "courier", []string{"(at box town)", "(at town box)"},
			`the goal (at town box) cannot be reached: (at town box) is not in the initial state, and no action makes it true`},
		{"a negative goal", "courier", []string{"(at box town)", "(not (road mill town))"},
			`the goal (not (road mill town)) cannot be reached: (road mill town) is in the initial state, and no action makes it false`},
		{"an equation", "courier", []string{"(at box town)", "(= mill town)"}, `the goal (= mill town) cannot be reached`},
		{"an undefined cost", "ferry", []string{"(= (fare mainland island) 9.5)", "", "(route skerry island)", ""},
			`the goal (ashore island) cannot be reached: a value for (fare mainland island) is missing from the initial state
  (ashore island) could come from (land island), which needs (aboard island)
  (aboard island) could come from (cross mainland island), which needs a value for its cost (fare mainland island)
  adding a value for (fare mainland island) to the initial state removes this obstacle`},
	} {
		t.Run(c.name, func(t *testing.T) {
			text := tasktest.Example(t, c.example)
			text.Problem = strings.NewReplacer(c.edits...).Replace(text.Problem)
			assert.Equal(t, c.want, told(unreachable(t, text)))
		})
	}
}

func TestALongChainIsCutInTheMiddle(t *testing.T) {
	var places, roads string
	for i := 1; i < 20; i++ {
		places += fmt.Sprintf(" p%d", i+1)
		roads += fmt.Sprintf(" (road p%d p%d)", i, i+1)
	}
	text := tasktest.Example(t, "courier")
	text.Problem = `(define (problem far) (:domain courier) (:objects home p1` + places + ` - place)
		(:init (van-at home)` + roads + `) (:goal (van-at p20)))`
	f := unreachable(t, text)
	assert.Equal(t, []string{"(road home p1)"}, f.MissingFacts)
	require.Len(t, f.Details, 9)
	assert.Equal(t, "... and so on, for 14 more steps ...", f.Details[3])
}

func TestGivesUpOnATaskThatIsTooLargeOrAnEndedContext(t *testing.T) {
	task := model.Open(tasktest.Parse(t, `(define (domain d) (:predicates (p ?a ?b ?c ?d ?e ?f ?g ?h ?i ?j ?k ?l)))`,
		`(define (problem p) (:domain d) (:objects a b c d e f g h) (:init)
		  (:goal (forall (?a ?b ?c ?d ?e ?f ?g ?h ?i ?j ?k ?l) (not (p ?a ?b ?c ?d ?e ?f ?g ?h ?i ?j ?k ?l)))))`))
	meter := limit.From(t.Context())
	assert.Nil(t, explain.Analyze(meter, task))
	assert.NoError(t, meter.Err())

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	stopped := limit.From(ended)
	assert.Nil(t, explain.Analyze(stopped, task))
	assert.Less(t, stopped.Spent(), meter.Spent()/100)
}

func TestFindsARingAmongManyGoalsInLinearWork(t *testing.T) {
	const blocks = 20_000
	for _, generator := range []func(int, uint64) generate.Task{generate.Stack, generate.Blocks3} {
		task := generator(blocks, 1)
		text := tasktest.Text{Domain: task.Domain, Problem: task.Problem}
		require.Nil(t, explain.AnyConflict(limit.From(t.Context()), model.Open(text.Parse(t))))

		text.Problem = strings.NewReplacer("(:objects", "(:objects x y z", "(:goal (and", "(:goal (and (on y z) (on x y) (on z x)").Replace(text.Problem)
		meter := limit.From(t.Context())
		f := explain.Conflict(meter, model.Open(text.Parse(t)))
		require.NotNil(t, f, task.Name)
		assert.Equal(t, []string{"(on x y)", "(on y z)", "(on z x)"}, f.Goals)
		assert.Less(t, meter.Spent(), int64(200*blocks))
	}
}
