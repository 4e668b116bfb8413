package validate_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/pddltest"
	"github.com/cairn-planner/cairn/pddl/validate"
)

const switchboard = `(define (domain d) (:requirements :adl :derived-predicates :action-costs) (:types big small)
	(:predicates (on ?x) (lit ?x) (wire ?x ?y) (live ?x)) (:functions (total-cost))
	(:derived (live ?x) (or (on ?x) (exists (?y) (and (wire ?y ?x) (live ?y)))))
	(:action set :parameters (?x) :effect (and (on ?x) (increase (total-cost) 2)))
	(:action reset :parameters (?x) :effect (not (on ?x)))
	(:action flick :parameters (?x) :effect (and (not (on ?x)) (on ?x)))
	(:action need :parameters (?x) :precondition (on ?x))
	(:action shun :parameters (?x) :precondition (not (on ?x)))
	(:action need-either :parameters (?x ?y) :precondition (or (on ?x) (on ?y)))
	(:action need-big :precondition (exists (?x - big) (on ?x)))
	(:action need-live :parameters (?x) :precondition (live ?x))
	(:action light :parameters (?x) :effect (when (on ?x) (lit ?x)))
	(:action light-all :effect (forall (?x) (when (on ?x) (lit ?x))))
	(:action shun-lit :parameters (?x) :precondition (not (lit ?x))))`

func TestStepsWithOneTimeStamp(t *testing.T) {
	task := tasktest.Parse(t, switchboard, `(define (problem p) (:domain d) (:objects a b - big c - small)
		(:init (on a) (wire a b) (wire b a)) (:goal (and)) (:metric minimize (total-cost)))`)
	for steps, want := range map[string]string{
		"1: (set b) 1: (set c) 1: (need a)":               "",
		"1: (need a)\n(reset a)":                          "",
		"1: (set b) 1: (set b) 2: (need b)":               "",
		"1: (reset a) 1: (reset a)":                       "",
		"1: (need a) 1: (need a) 1: (flick b)":            "",
		"2: (need b) 1: (set c) 1: (set b)":               "",
		"1: (need-big) 1: (set c)":                        "",
		"1: (need a) 1.001: (reset a)":                    "",
		"1: (need a) 1: (set b) 2: (reset a) 2: (need b)": "",
		// An effect that does not happen depends on nothing.
		"1: (set b) 1: (light b) 2: (shun-lit b)":   "",
		"1: (set b) 1: (light-all) 2: (shun-lit b)": "",

		"1: (need a) 1.0: (reset a)":              "step 2, (reset a): it deletes (on a), which step 1, (need a), depends on at the same time",
		"1.000: (reset a) 2: (set c) 1: (need a)": "step 1, (reset a): it deletes (on a), which step 2, (need a), depends on",
		"1: (need a) (reset a)":                   "it deletes (on a), which step 1, (need a), depends on",
		"(set c)\n1: (need a) 1: (reset a)":       "it deletes (on a), which step 2, (need a), depends on",
		"1: (set a) 1: (need a)":                  "it adds (on a), which step 2, (need a), depends on",
		"1: (shun b) 1: (set b)":                  "it adds (on b), which step 1, (shun b), depends on",
		"1: (shun b) 1: (reset b)":                "it deletes (on b), which step 1, (shun b), depends on",
		"1: (set c) 1: (reset c)":                 "step 2, (reset c): it deletes (on c), which step 1, (set c), adds at the same time",
		"1: (flick c) 1: (set c)":                 "it adds (on c), which step 1, (flick c), deletes",
		"1: (need-either a b) 1: (set b)":         "it adds (on b), which step 1, (need-either a b), depends on",
		"1: (need-big) 1: (set b)":                "it adds (on b), which step 1, (need-big), depends on",
		"1: (need-live b) 1: (reset a)":           "it deletes (on a), which step 1, (need-live b), depends on",
		"1: (light a) 1: (reset a)":               "it deletes (on a), which step 1, (light a), depends on",
		"1: (light-all) 1: (reset a)":             "it deletes (on a), which step 1, (light-all), depends on",
		"1: (shun-lit a) 1: (light-all)":          "it adds (lit a), which step 1, (shun-lit a), depends on",
		"1: (set b) 1: (need b)":                  "step 2, (need b): the precondition (on b) does not hold; step 1, (set b), adds (on b), but has the same time stamp",
		"1: (need b) 1: (set b)":                  "step 1, (need b): the precondition (on b) does not hold; step 2, (set b), adds",
		"1: (set c) 1: (sett b)":                  `step 2, (sett b): unknown action "sett"`,
	} {
		report, err := validate.File(t.Context(), task, pddl.Source{Name: "plan", Text: []byte(steps)})
		if want != "" {
			assert.ErrorContains(t, err, want, steps)
		} else if assert.NoError(t, err, steps) {
			assert.Equal(t, validate.Report{Steps: strings.Count(steps, "("), Cost: float64(2 * strings.Count(steps, "(set"))}, report, steps)
		}
	}
}

func TestStepsThatAreAcceptedTogetherApplyInEitherOrder(t *testing.T) {
	accepted := 0
	for seed := range uint64(150) {
		text := tasktest.Random(seed, tasktest.Modes[seed%3])
		task := text.Parse(t)
		in := pddltest.NewInterpreter(task)
		steps, random := in.Successors(in.Initial()), rand.New(rand.NewPCG(seed, 2))
		for range min(len(steps), 8) {
			a, b := steps[random.IntN(len(steps))], steps[random.IntN(len(steps))]
			_, err := validate.File(t.Context(), task, pddl.Source{Text: []byte("0:" + a.Step + "0:" + b.Step)})
			_, swapped := validate.File(t.Context(), task, pddl.Source{Text: []byte("0:" + b.Step + "0:" + a.Step)})
			require.Equal(t, failingStep(t, err) == 0, failingStep(t, swapped) == 0, "%v\n%v\n%v", text, err, swapped)
			// One step may set off an effect of the other whose cost has no value.
			if failingStep(t, err) == 0 && !strings.Contains(text.Domain, "toll") {
				accepted++
				_, ab := in.Apply(a.Next, b.Step)
				_, ba := in.Apply(b.Next, a.Step)
				require.True(t, ab && ba, "%v\n%s %s", text, a.Step, b.Step)
			}
		}
	}
	assert.Greater(t, accepted, 50)
}

func TestManyStepsAtOneTimeTakeLinearWork(t *testing.T) {
	const n = 5000
	var objects, steps strings.Builder
	for i := range n {
		fmt.Fprintf(&objects, " o%d", i)
		fmt.Fprintf(&steps, "1: (set o%d) 2: (light o%[1]d) 2: (need o%[1]d)\n", i)
	}
	task := tasktest.Parse(t, switchboard, "(define (problem p) (:domain d) (:objects"+objects.String()+") (:init) (:goal (forall (?x) (lit ?x))))")
	_, err := validate.File(limit.WithBudget(t.Context(), 2000*n), task, pddl.Source{Text: []byte(steps.String())})
	assert.NoError(t, err)
}
