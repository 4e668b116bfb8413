package explain_test

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/internal/explain"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

// explained uses the exact set of reachable atoms, the tightest that Unreachable allows.
func explained(t *testing.T, text tasktest.Text) (string, *pddltest.Interpreter, pddltest.Space) {
	t.Helper()
	task := text.Parse(t)
	in := pddltest.NewInterpreter(task)
	space := in.Explore()
	return explain.Unreachable(limit.From(t.Context()), model.Open(task), func(p model.PredicateID, arguments []model.ObjectID) bool {
		atom := model.Open(task).Call(model.Open(task).Predicates[p].Name, arguments)
		return slices.ContainsFunc(space.States, func(s pddltest.State) bool { return slices.Contains(in.Atoms(s), atom) })
	}), in, space
}

func TestChains(t *testing.T) {
	for _, c := range []struct {
		name, example string
		edits         []string
		want          string
	}{
		{"solvable", "courier", nil, ""},
		{"goals that only exclude each other", "courier", []string{"(at box town)", "(and (at box town) (loaded box))"}, ""},
		{"no road leads there", "courier", []string{"(road mill town)", ""}, `the goal (at box town) cannot be reached
  (at box town) could come from (unload box town), which needs (van-at town)
  (van-at town) could come from (drive ?from town), which needs (road ?from town)
  nothing that fits (road ?from town) is in the initial state, and no action makes it true`},
		{"an island", "courier", []string{"(road depot mill)", "(road town mill)"}, `the goal (at box town) cannot be reached
  (at box town) could come from (unload box town), which needs (van-at town)
  (van-at town) could come from (drive depot town), which needs (road depot town)
  (road depot town) is not in the initial state, and no action makes it true`},
		{"a cycle", "courier", []string{"(at box depot)", "", "(at box town)", "(loaded box)"}, `the goal (loaded box) cannot be reached
  (loaded box) could come from (load box depot), which needs (at box depot)
  (at box depot) could come from (unload box depot), which needs (loaded box)
  (loaded box) is not in the initial state, and whatever would make it true never happens`},
		{"a static goal", "courier", []string{"(at box town)", "(and (at box mill) (road town mill))"}, `the goal (road town mill) cannot be reached
  (road town mill) is not in the initial state, and no action makes it true`},
		{"the wrong type", "courier", []string{"(at box town)", "(at town box)"}, `the goal (at town box) cannot be reached
  (at town box) is not in the initial state, and no action makes it true`},
		{"a negative goal", "courier", []string{"(at box town)", "(not (road mill town))"}, `the goal (not (road mill town)) cannot be reached
  (road mill town) is in the initial state, and no action makes it false`},
		{"alternatives", "courier", []string{"(at box town)", "(or (at town box) (at mill box))"},
			`the goal (or (at town box) (at mill box)) cannot be reached`},
		{"an undefined cost", "ferry", []string{"(= (fare mainland island) 9.5)", "", "(route skerry island)", ""}, `the goal (ashore island) cannot be reached
  (ashore island) could come from (land island), which needs (aboard island)
  (aboard island) could come from (cross mainland island), which needs a value for its cost (fare mainland island)
  the initial state gives none`},
		{"a rule", "lanterns", []string{"(wire pier buoy)", ""}, `the goal (lit buoy) cannot be reached
  (lit buoy) could come from a rule, which needs (live buoy)
  (live buoy) could come from a rule, which needs (closed shed buoy)
  (closed shed buoy) could come from (close shed buoy), which needs (wire shed buoy)
  (wire shed buoy) is not in the initial state, and no action makes it true`},
	} {
		t.Run(c.name, func(t *testing.T) {
			text := tasktest.Example(t, c.example)
			text.Problem = strings.NewReplacer(c.edits...).Replace(text.Problem)
			got, _, _ := explained(t, text)
			assert.Equal(t, c.want, got)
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
	got, _, _ := explained(t, text)
	lines := strings.Split(got, "\n  ")
	require.Len(t, lines, 9)
	assert.Equal(t, "... and so on, for 14 more steps ...", lines[4])
	assert.Equal(t, "(van-at p1) could come from (drive ?from p1), which needs (road ?from p1)", lines[7])
}

func TestSaysNothingFalseOfRandomTasks(t *testing.T) {
	neverTrue := regexp.MustCompile(`(?:the goal|which needs) (\([^()?]*\))(?: cannot|\n)`)
	explanations := 0
	for _, mode := range tasktest.Modes {
		for seed := range uint64(150) {
			text := tasktest.Random(seed, mode)
			got, in, space := explained(t, text)
			if got == "" {
				continue
			}
			explanations++
			require.False(t, space.Solvable, "%v\n%s", text, got)
			for _, claim := range neverTrue.FindAllStringSubmatch(got, -1) {
				for _, state := range space.States {
					require.NotContains(t, in.Atoms(state), claim[1], "%v\n%s", text, got)
				}
			}
		}
	}
	assert.Greater(t, explanations, 20)
}

func TestGivesUpOnAHugeGoalOrAnEndedContext(t *testing.T) {
	task := model.Open(tasktest.Parse(t, `(define (domain d) (:predicates (p ?a ?b ?c ?d ?e ?f ?g ?h ?i ?j ?k ?l)))`,
		`(define (problem p) (:domain d) (:objects a b c d e f g h) (:init)
		  (:goal (exists (?a ?b ?c ?d ?e ?f ?g ?h ?i ?j ?k ?l) (p ?a ?b ?c ?d ?e ?f ?g ?h ?i ?j ?k ?l))))`))
	calls := 0
	never := func(model.PredicateID, []model.ObjectID) bool { calls++; return false }
	assert.Empty(t, explain.Unreachable(limit.From(t.Context()), task, never))

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	whole := calls
	assert.Empty(t, explain.Unreachable(limit.From(ended), task, never))
	assert.Less(t, calls-whole, whole/10)
}
