package pddl_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/validate"
)

func tollRoads(t *testing.T) *pddl.Task {
	t.Helper()
	return tasktest.Parse(t, `(define (domain roads) (:requirements :adl :action-costs :derived-predicates) (:types town car)
		(:predicates (at ?t - town) (road ?a ?b - town) (rested) (stuck)) (:functions (total-cost) (toll ?a ?b - town))
		(:derived (stuck) (forall (?a ?b - town) (not (and (at ?a) (road ?a ?b)))))
		(:action go :parameters (?a ?b - town) :precondition (and (at ?a) (road ?a ?b))
		  :effect (and (not (at ?a)) (at ?b) (increase (total-cost) (toll ?a ?b)))))`,
		`(define (problem trip) (:domain roads) (:objects a b c - town van - car)
		(:init (at a) (road a b) (road a b) (road b c) (= (toll a b) 1) (= (toll b c) 2))
		(:goal (exists (?t - town) (and (at ?t) (= ?t c)))) (:metric minimize (total-cost)))`)
}

func TestChangesLeaveTheOriginalAlone(t *testing.T) {
	original := tollRoads(t)
	changed, err := original.WithFacts("(not (road a b))", "(ROAD a  c)", "(road c b)", "(= (toll a c) 7)", "(=(toll c b)0.5)",
		"(= (toll b c) 20)", "(rested)", "(at b)", "(not (at b))")
	require.NoError(t, err)
	assert.Equal(t, []string{"(at a)", "(rested)", "(road a c)", "(road b c)", "(road c b)"}, validate.NewReplay(changed).Facts())
	report, err := validate.Steps(t.Context(), changed, []string{"(go a c)", "(go c b)", "(go b c)"})
	require.NoError(t, err)
	assert.Equal(t, 27.5, report.Cost)

	nearer, err := original.WithGoal("(not (at a))", "(not (stuck))")
	require.NoError(t, err)
	_, err = validate.Steps(t.Context(), nearer, []string{"(go a b)"})
	assert.NoError(t, err)
	_, err = validate.Steps(t.Context(), nearer, []string{"(go a b)", "(go b c)"})
	assert.ErrorContains(t, err, "(not (stuck)) does not hold")

	report, err = validate.Steps(t.Context(), original, []string{"(go a b)", "(go b c)"})
	require.NoError(t, err)
	assert.Equal(t, 3.0, report.Cost)
}

func TestAWrongChangeIsNamed(t *testing.T) {
	task := tollRoads(t)
	for change, want := range map[string]string{
		"": "expected", "at a": "expected", "(at a": "expected", "()": "expected", "(not)": "expected", "(=)": "expected",
		"(at a) (at b)":      "expected",
		"(not (not (at a)))": "expected",
		"(roads a b)":        `unknown predicate "roads"; did you mean "road"?`,
		"(road a)":           `"road" takes 2 arguments, not 1`,
		"(at home)":          `unknown object "home"`,
		"(at van)":           `"van" is not of type town`,
		"(stuck)":            "derived predicate",
		"(= (toll a b) -1)":  "from 0 to",
		"(= (toll a b) nan)": "from 0 to",
		"(= (tolls a b) 1)":  `unknown function "tolls"`,
		"(= (toll a van) 1)": "not of type",
	} {
		_, err := task.WithFacts(change)
		assert.ErrorIs(t, err, pddl.ErrInvalid, change)
		assert.ErrorContains(t, err, want, change)
	}
	_, err := task.WithGoal("(at a)", "(or (at b) (at c))")
	assert.ErrorContains(t, err, "(or (at b) (at c)): expected")
}

func TestSplit(t *testing.T) {
	for step, want := range map[string][]string{
		"(stack a b)": {"stack", "a", "b"}, " ( WAIT ) ": {"wait"}, "(not (on a b))": {""}, "stack a b": {""}, "": {""},
	} {
		name, arguments := pddl.Split(step)
		assert.Equal(t, want, append([]string{name}, arguments...), step)
	}
}
