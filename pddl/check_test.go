package pddl_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

func check(t *testing.T, text tasktest.Text, withProblem bool) string {
	t.Helper()
	domain, problem := text.Sources()
	optional := &problem
	if !withProblem {
		optional = nil
	}
	diagnostics, err := pddl.Check(t.Context(), domain, optional)
	require.NoError(t, err)
	return brief(diagnostics)
}

func TestCheckIsSilentOnSoundTasks(t *testing.T) {
	for _, example := range []string{"courier", "blocks", "laundry", "lanterns", "ferry"} {
		assert.Empty(t, check(t, tasktest.Example(t, example), true), example)
		assert.Empty(t, check(t, tasktest.Example(t, example), false), example)
	}
}

func TestCheckWarnsOfLikelyMistakes(t *testing.T) {
	for _, c := range []struct {
		edit
		want          string
		needsAProblem bool
	}{
		{edit{"(not (at ?x ?p))", "(not (at ?p ?p))"}, `domain:13:27 "?p" is of type place, but argument 1 of "at" is of type parcel`, false},
		{edit{"(not (at ?x ?p))", "(not (at ?p ?x))"}, `argument 1 of "at" is of type parcel; are arguments 1 and 2 in the wrong order?`, false},
		{edit{"(:goal (at box town))", "(:goal (and (at box town) (loaded box)))"}, `the goals (at box town) and (loaded box) exclude each other`, true},
		{edit{"(road mill town)", "(road mill box)"}, `problem:5:39 "box" is of type parcel, but argument 2 of "road" is of type place`, true},
		{edit{"box - parcel", "box"}, `"box" is of type object, but argument 1 of "at" is of type parcel`, true},
		{edit{"(road ?from ?to))", "(not (van-at ?from)))"},
			`domain:6:12 the action "drive" can never apply: it needs (van-at ?from) to be both true and false`, false},
		{edit{"(road ?from ?to))", "(not (= ?to ?to)))"}, `the action "drive" can never apply: (= ?to ?to) is never false`, false},
		{edit{"(road ?from ?to))", "(road ?from ?to) (road town ?to))", "(at box town)", "(loaded box)"}, `"drive" can never apply: (road town ?to) is never true`, true},
		{edit{"(road ?from ?to))", "(or (road town ?to) (exists (?p) (road ?p depot))))", "(at box town)", "(loaded box)"},
			`(or (road town ?to) (exists (?p) (road ?p depot))) is never true`, true},
		{edit{"(road depot mill)", "", "(at box depot)", "(at box town)", "(:goal (at box town))", "(:goal (at box depot))"},
			`"drive" can never apply, nor can "load" and "unload": (road depot mill) is missing from the initial state`, true},
		{edit{"place parcel", "place parcel driver", ":parameters (?from", ":parameters (?d - driver ?from"},
			`"drive" can never apply: no object is of type driver, as ?d must be`, true},
		{edit{"(not (at ?x ?p)) (loaded ?x)", "(not (at ?x ?p))"}, `domain:16:37 the predicate "loaded" is needed here but never made true`, true},
		{edit{"(road mill town)", ""}, `problem:6:3 the goal (at box town) cannot be reached: (road mill town) is missing from the initial state`, true},
	} {
		text := edited(t, "courier", c.edit)
		assert.Contains(t, check(t, text, true), c.want)
		assert.Equal(t, !c.needsAProblem, strings.Contains(check(t, text, false), c.want), c.want)
		_, warnings, err := parse(t, text)
		require.NoError(t, err)
		assert.NotContains(t, brief(warnings), c.want)
	}
}

func TestAVariableMayHaveAWiderOrOverlappingType(t *testing.T) {
	assert.Empty(t, check(t, tasktest.Text{Domain: `(define (domain d) (:requirements :typing)
		(:types duck - boat duck - car) (:predicates (afloat ?b - boat))
		(:action a :parameters (?c - car ?o ?e - (either car duck) ?any) :effect (and (afloat ?c) (afloat ?e) (afloat ?any))))`}, false))
}

func TestCheckListsErrorsAndWarningsInOrder(t *testing.T) {
	text := edited(t, "courier", edit{":typing", "", "(road ?from ?to))", "(road ?from mill))", "(not (loaded", "(not (lodaed"})
	assert.Equal(t, `domain:8:51 "mill" is not a constant of the domain, so each problem must declare it`+"\n"+
		`domain:17:24 unknown predicate "lodaed"; did you mean "loaded"?`, check(t, text, false))
}

func TestCheckNeverBlamesAUsefulActionOrAReachableGoal(t *testing.T) {
	blamed := regexp.MustCompile(`the action "([^"]*)" can never apply`)
	blamesGoal := regexp.MustCompile(` the goals? (\(|can)`)
	findings := 0
	for _, mode := range tasktest.Modes {
		for seed := range uint64(60) {
			text := tasktest.Random(seed, mode)
			said := check(t, text, true)
			in := pddltest.NewInterpreter(text.Parse(t))
			space := in.Explore()
			require.False(t, space.Solvable && blamesGoal.MatchString(said), "%v\n%s", text, said)
			for _, match := range blamed.FindAllStringSubmatch(said, -1) {
				findings++
				for _, state := range space.States {
					for _, transition := range in.Successors(state) {
						require.NotEqual(t, match[1], strings.Fields(strings.Trim(transition.Step, "()"))[0], "%v\n%s", text, said)
					}
				}
			}
		}
	}
	assert.Greater(t, findings, 10)
}

func TestACheckThatIsCutShortGivesOnlyTrueWarnings(t *testing.T) {
	task := generate.Blocks(150, 1)
	text := tasktest.Text{Problem: task.Problem, Domain: strings.NewReplacer(
		"(:predicates", "(:predicates (crane)",
		"(:action stack", "(:action hoist :parameters (?a ?b) :precondition (crane) :effect (on ?a ?b)) (:action stack",
	).Replace(task.Domain)}
	domain, problem := text.Sources()
	all, err := pddl.Check(t.Context(), domain, &problem)
	require.NoError(t, err)
	early := 0
	for work, err := int64(limit.Quantum), limit.ErrBudget; err != nil; work *= 2 {
		var some []pddl.Diagnostic
		if some, err = pddl.Check(limit.WithBudget(t.Context(), work), domain, &problem); err != nil {
			assert.Subset(t, all, some)
			early += len(some)
		}
	}
	assert.Positive(t, early)
}
