package pddl_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

func TestABrokenModelGetsOneWarningAtItsMistake(t *testing.T) {
	for _, c := range []struct {
		example string
		edit
		want string
	}{
		{"courier", edit{"(not (van-at ?from))", ""}, `the action "drive" adds (van-at ?to) but does not delete (van-at ?from)`},
		{"courier", edit{"(not (at ?x ?p))", ""}, `the action "load" adds (loaded ?x) but does not delete (at ?x ?p)`},
		{"courier", edit{"(not (loaded ?x))", ""}, `the action "unload" adds (at ?x ?p) but does not delete (loaded ?x)`},
		{"courier", edit{"(and (not (van-at ?from)) (van-at ?to))", "(when (van-at ?from) (van-at ?to))", ":typing", ":adl"}, `domain:9:34 the action "drive" adds`},
		{"blocks", edit{"(not (hand-empty))", ""}, `"pick-up" adds (holding ?block) but does not delete (hand-empty)`},
		{"courier", edit{"(not (van-at ?from))", "(not (van-at ?to))"}, `domain:9:18 the action "drive" both deletes and adds (van-at ?to)`},
		{"courier", edit{"(not (loaded ?x))", "(not (loaded ?x)) (loaded ?x)"}, `"unload" both deletes and adds (loaded ?x)`},
		{"courier", edit{"(van-at depot)", "(van-at depot)\n(van-at mill)"}, "problem:5:1 the initial state has both (van-at depot) and (van-at mill)"},
		{"courier", edit{"(at box depot)", "(at box depot) (loaded box)"}, "has both (at box depot) and (loaded box)"},
		{"courier", edit{"(:goal (at box town))", "(:goal (and))"}, "problem:6:3 the goal is empty"},
		{"courier", edit{"(:goal (at box town))", "(:goal (and (at box depot) (not (loaded box))))", ":typing", ":adl"}, "problem:6:3 the goal already holds"},
		{"courier", edit{"(:goal (at box town))", "(:goal (forall (?x - parcel) (imply (loaded ?x) (at ?x town))))", ":typing", ":adl"}, "the goal already holds"},
		{"ferry", edit{"(increase (total-cost) 0.1)", "", "(increase (total-cost) (fare ?from ?to))", "(increase (total-cost) 0)"}, "so every plan costs 0"},
		{"courier", edit{"(:predicates", "(:constants to - place) (:predicates", "(road ?from ?to))", "(road ?from to))", "(road depot mill)", "(road depot mill) (road depot to)"},
			`domain:8:51 "to" is an object, but there is a variable "?to" here`},
	} {
		text := edited(t, c.example, c.edit)
		said := check(t, text, true)
		assert.Contains(t, said, c.want)
		assert.NotContains(t, said, "\n", c.want)

		task, warnings, err := parse(t, text)
		require.NoError(t, err)
		assert.Empty(t, warnings, "they are not errors under Strict")
		domain, problem := text.Sources()
		assert.Equal(t, said, brief(task.LikelySlips(t.Context(), domain, problem)), "planning shows them too")
	}
}

func TestIdiomsThatLookLikeMistakes(t *testing.T) {
	const (
		spread = ":precondition (and (at ?x) (road ?x ?y) %s) :effect (at ?y)"
		move   = ":precondition (and (at ?x) (road ?x ?y)) :effect (and (not (at ?x)) (at ?y) %s)"
	)
	for name, c := range map[string]struct{ action, more, init, goal string }{
		"a lock":                     {":precondition (and (at ?x) (free)) :effect (and (not (free)) (free) (seen ?y)%s)", "", "(at a) (free)", "(seen c)"},
		"a reset":                    {move, "(not (free)) (when (seen ?y) (free)) (seen ?y)", "(at a)", "(at c)"},
		"a delete for all":           {":precondition (at ?x) :effect (and (forall (?z) (not (at ?z))) (at ?y)%s)", "", "(at a)", "(at c)"},
		"spreading to what lacks it": {spread, "(not (at ?y))", "(at a)", "(at c)"},
		"serving in turn":            {":precondition (and (at ?x) (road ?x ?y) (seen ?y)) :effect (and (at ?y) (not (seen ?y))%s)", "", "(at a) (seen b) (seen c)", "(at c)"},
		"spreading to two goals":     {spread, "", "(at a)", "(and (at b) (at c))"},
		"spreading to all":           {spread, "", "(at a)", "(forall (?x) (at ?x))"},
		"spreading from two":         {spread, "", "(at a) (at b)", "(at c)"},
		"two tokens with two goals":  {move, "", "(at a) (at b)", "(and (at b) (at c))"},
		"a fact that is repeated":    {move, "", "(at a) (at a)", "(at c)"},
	} {
		assert.Empty(t, check(t, tasktest.Text{
			Domain: `(define (domain d) (:requirements :adl) (:predicates (at ?x) (road ?x ?y) (seen ?x) (free))
				(:action go :parameters (?x ?y) ` + strings.Replace(c.action, "%s", c.more, 1) + "))",
			Problem: "(define (problem p) (:domain d) (:objects a b c) (:init (road a b) (road b c) " + c.init + ") (:goal " + c.goal + "))",
		}, true), name)
	}
}

func TestTheGoalIsSaidToHoldAlreadyJustWhenItDoes(t *testing.T) {
	holding := 0
	for seed := range uint64(100) {
		text := tasktest.Random(seed, tasktest.Derived)
		in := pddltest.NewInterpreter(text.Parse(t))
		before, goal, _ := strings.Cut(text.Problem, "(:goal ")
		atoms := in.Atoms(in.Initial())
		space := in.Explore()
		later := in.Atoms(space.States[len(space.States)/2])
		for _, goal := range []string{goal, "(and " + strings.Join(atoms, " ") + ")))", "(not (and " + strings.Join(later, " ") + "))))"} {
			text.Problem = before + "(:goal " + goal
			changed := pddltest.NewInterpreter(text.Parse(t))
			said := check(t, text, true)
			if strings.Contains(said, "the goal already holds") || strings.Contains(said, "the goal is empty") {
				holding++
				require.True(t, changed.IsGoal(changed.Initial()), text)
			} else if !strings.Contains(text.Domain, ":derived (path") { // that may take too long to tell
				require.False(t, changed.IsGoal(changed.Initial()), text)
			}
		}
	}
	assert.Greater(t, holding, 100)
}

func TestErrorsThatNameTheirCause(t *testing.T) {
	for _, c := range []struct {
		edit
		want string
	}{
		{edit{"(and (van-at ?from) (road ?from ?to))", "(exists (?here) (van-at ?here))", "(not (van-at ?from))", "(not (van-at ?here))"},
			`domain:9:31 the variable "?here" is known only inside the "(exists" of line 8; move this inside it, or make the variable a parameter`},
		{edit{"(road ?from ?to))", "(road ?via ?to) (forall (?p ?via) (road ?p ?via)))"}, `"?via" is known only inside the "(forall" of line 8`},
		{edit{"(:goal (at box town))", "(:goal (and (exists (?x) (at ?x town)) (loaded ?x)))"}, `only inside the "(exists" of line 6; move this inside it`},
		{edit{"(:goal (at box town))", "(:goal (unload box town))"}, `problem:6:11 "unload" is an action, not a predicate; name what it makes true, such as "(at ...)"`},
		{edit{"(road ?from ?to))", "(not (load ?from)))"}, `"load" is an action, not a predicate; did you mean "road"?`},
		{edit{"(road ?from ?to))", "(drive ?from ?to))"}, `unknown predicate "drive"`},
	} {
		diagnostics := errorsOf(t, edited(t, "courier", c.edit), pddl.ErrInvalid)
		require.Len(t, diagnostics, 1, c.want)
		assert.Contains(t, brief(diagnostics), c.want)
	}
}
