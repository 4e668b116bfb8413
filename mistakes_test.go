package cairn_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
)

// replaced returns a task in which each old text, which must be there, is replaced by the new one after it.
func replaced(t *testing.T, text tasktest.Text, pairs ...string) tasktest.Text {
	t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		require.Contains(t, text.String(), pairs[i])
		text.Domain, text.Problem = strings.Replace(text.Domain, pairs[i], pairs[i+1], 1), strings.Replace(text.Problem, pairs[i], pairs[i+1], 1)
	}
	return text
}

func TestModellingMistakesAreToldAtTheirRoot(t *testing.T) {
	const secondCup = "(cup-at mug2 kitchen)"
	office := replaced(t, tasktest.Example(t, "cases/why-too-few-cups"), "(cup-at mug1 kitchen)", "(cup-at mug1 kitchen) "+secondCup)
	require.Equal(t, cairn.Solved, solve(t, office, cairn.Options{}).Status)
	for _, c := range []struct {
		name  string
		edits []string
		want  string
	}{
		{"a fact the wrong way round", []string{"(sits guest2 lab)", "(sits lab guest2)"},
			"adding (sits guest2 lab) to the initial state gives the task a plan"},
		{"a condition the wrong way round", []string{"(sits ?p ?r) (holding", "(sits ?r ?p) (holding"},
			`but (sits lab guest1) does not fit the types of "sits", so the mistake is more likely in what asks for it`},
		{"an effect the wrong way round", []string{"(robot-at ?to) (not (robot-at ?from))", "(robot-at ?from) (not (robot-at ?to))"},
			`writing (robot-at ?to) for (robot-at ?from) and (not (robot-at ?from)) for (not (robot-at ?to)) in the effect of "move" gives the task a plan`},
		{"a hand that is never freed", []string{"(not (holding ?c)) (hand-empty)", "(not (holding ?c))"},
			`adding (hand-empty) to the effect of "serve" gives the task a plan`},
		{"a type without objects", []string{"mug1 mug2 - cup", "", "(cup-at mug1 kitchen)", "", secondCup, ""},
			`the goals (served guest1) and (served guest2) cannot be reached: "serve" needs an object of type cup for ?c, and there is none`},
		{"a shortage under forall", []string{secondCup, "", "(and (served guest1) (served guest2))", "(forall (?p - person) (served ?p))"},
			"the initial state has only 1: (cup-at mug1 kitchen)"},
		{"no way home", []string{"(door lab hall)", "", "(served guest2)", "(robot-at hall)"},
			"on the way, (move hall lab) gives up (robot-at hall), and from there nothing brings it back"},
		{"two places at once", []string{"(served guest2)", "(robot-at hall) (robot-at lab)"},
			"the goals (robot-at hall) and (robot-at lab) exclude each other: no reachable state has both"},
	} {
		t.Run(c.name, func(t *testing.T) {
			result := solve(t, replaced(t, office, c.edits...), cairn.Options{})
			assert.Contains(t, strings.Split(result.Reason, "\n  "), c.want)
		})
	}
}

func TestTheFuelIsBlamedAndNotThePlace(t *testing.T) {
	result := solve(t, tasktest.Text{
		Domain: `(define (domain trip) (:predicates (at ?p) (road ?a ?b) (fuel ?l) (below ?a ?b))
			(:action drive :parameters (?a ?b ?high ?low) :precondition (and (at ?a) (road ?a ?b) (fuel ?high) (below ?low ?high))
			 :effect (and (at ?b) (not (at ?a)) (fuel ?low) (not (fuel ?high)))))`,
		Problem: `(define (problem far) (:domain trip) (:objects a b c d f0 f1 f2)
			(:init (at a) (fuel f2) (below f0 f1) (below f1 f2) (road a b) (road b a) (road b c) (road c b) (road c d) (road d c)) (:goal (at d)))`,
	}, cairn.Options{})
	assert.Equal(t, pddl.Blame{Goals: []string{"(at d)"}, UsedUp: []string{"(fuel f2)"}}, result.Blame)
}

func TestARingThatAForgottenFactCausesNamesTheFact(t *testing.T) {
	result := solve(t, replaced(t, textOf(generate.Hanoi(3)), "(fits-on d1 d2)", ""), cairn.Options{})
	assert.Contains(t, result.Reason, "form a ring")
	assert.Equal(t, []string{"(fits-on d1 d2)"}, result.Blame.MissingFacts)
}

func TestOneModellingMistakeGivesOneWarning(t *testing.T) {
	for want, text := range map[string]tasktest.Text{
		"the initial state gives no value for the cost (fare mainland skerry), so the step (cross mainland skerry) cannot be taken": replaced(t,
			tasktest.Example(t, "ferry"), "(route mainland island)", "", "(= (fare mainland skerry) 0.2)", ""),
		`the action "load" can never apply, nor can "unload": no object is of type crate, as ?c must be`: replaced(t,
			tasktest.Example(t, "courier"), "place parcel", "place parcel crate",
			":parameters (?x", ":parameters (?c - crate ?x", ":parameters (?x", ":parameters (?c - crate ?x"),
	} {
		var said []string
		result := solve(t, text, cairn.Options{OnWarning: func(d pddl.Diagnostic) { said = append(said, d.Message) }})
		assert.Equal(t, cairn.Unsolvable, result.Status)
		assert.Equal(t, []string{want}, said)
	}
}
