package pddl_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

const emptyProblem = "(define (problem p) (:domain d) (:init) (:goal (and)))"

func TestTypesHoldTheObjectsOfAllTheirSubtypes(t *testing.T) {
	task := model.Open(tasktest.Parse(t, `(define (domain d)
		(:types duck - boat duck - car boat car - vehicle frog - (either pet swimmer) ghost)
		(:constants daisy - duck)
		(:predicates (each ?a - vehicle ?b - boat ?c - car ?d - duck ?e - frog ?f - pet ?g - swimmer ?h - ghost)
		  (wet ?x - (either frog boat)) (damp ?x - (either boat (either frog boat)))))`,
		`(define (problem p) (:domain d) (:objects van - car fred - frog odd - (either car pet) van - pet rock) (:init) (:goal (and)))`))
	members := map[string]string{}
	for _, typ := range task.Types {
		members[typ.Name] = task.Call("", typ.Members)
	}
	assert.Equal(t, map[string]string{
		"object": "( daisy van fred odd rock)", "vehicle": "( daisy van odd)", "boat": "( daisy)", "car": "( daisy van odd)",
		"duck": "( daisy)", "frog": "( fred)", "pet": "( van fred odd)", "swimmer": "( fred)", "ghost": "()",
		"(either boat frog)": "( daisy fred)",
	}, members)
}

func TestAnInnerVariableHidesAnOuterOne(t *testing.T) {
	action := model.Open(tasktest.Parse(t, `(define (domain d) (:predicates (p ?x))
		(:action a :parameters (?x)
		  :precondition (and (exists (?x) (p ?x)) (p ?x))
		  :effect (forall (?x) (when (p ?x) (not (p ?x))))))`, emptyProblem)).Actions[0]
	assert.Equal(t, 3, action.Slots)
	assert.Equal(t, 1, action.Precondition.Parts[0].Parts[0].Atom.Terms[0].Slot())
	assert.Equal(t, 0, action.Precondition.Parts[1].Atom.Terms[0].Slot())
	assert.Equal(t, 2, action.Effect.Nested[0].Delete[0].Terms[0].Slot())
}

func TestStrataAreAsLowAsCanBe(t *testing.T) {
	task := model.Open(tasktest.Parse(t, `(define (domain d) (:predicates (a) (b) (c) (d) (e) (base))
		(:derived (a) (imply (b) (e)))
		(:derived (b) (and (c) (not (not (b)))))
		(:derived (c) (or (b) (not (d))))
		(:derived (d) (not (base)))
		(:derived (e) (d)))`, emptyProblem))
	var strata []int
	for _, predicate := range task.Predicates {
		strata = append(strata, predicate.Stratum)
	}
	assert.Equal(t, []int{2, 1, 1, 0, 0, 0}, strata)
}

func TestAxiomsOf1998AreRules(t *testing.T) {
	in := pddltest.NewInterpreter(tasktest.Parse(t, `(define (domain d) (:constants sky)
		(:predicates (on ?x ?y) (above ?x ?y))
		(:axiom :vars (?x ?y) :context (on ?x ?y) :implies (above ?x ?y))
		(:axiom :vars (?x ?y ?z) :context (and (on ?x ?y) (above ?y ?z)) :implies (above ?x ?z))
		(:axiom :implies (above sky sky)))`,
		`(define (problem p) (:domain d) (:objects a b c) (:init (on a b) (on b c)) (:goal (and)))`))
	assert.Equal(t, []string{"(above a b)", "(above a c)", "(above b c)", "(above sky sky)", "(on a b)", "(on b c)"}, in.Atoms(in.Initial()))
}

func TestOperatorsMayBeNamesOfPredicates(t *testing.T) {
	in := pddltest.NewInterpreter(tasktest.Parse(t, `(define (domain d) (:predicates (< ?a ?b) (increase ?a) (at ?a ?b) (when) (done?))
		(:action assign :parameters (?a ?b) :precondition (and (< ?a ?b) (at ?a ?b) (when)) :effect (and (increase ?a) (done?))))`,
		`(define (problem p) (:domain d) (:objects 1 start) (:init (< 1 start) (at 1 start) (when)) (:goal (and (increase 1) (done?))))`))
	assert.Equal(t, []string{"(assign 1 start)"}, in.Explore().Plan)
}

func TestCosts(t *testing.T) {
	for _, c := range []struct {
		edit
		cost    float64
		warning string
	}{
		{nil, 9.6, ""},
		{edit{"0.1", "(+ 1e1 .5 (+ 2))"}, 22, ""},
		{edit{"9.5)", "9.5) (= (fare mainland island) 9.50)"}, 9.6, ""},
		{edit{"(total-cost) 0.1", "total-cost fee", "(:functions", "(:functions (fee) (depth) - number", "(:init", "(:init (= fee 2) (= (depth) -4)"}, 11.5, ""},
		{edit{"(:metric minimize (total-cost))", ""}, 3, "every step costs 1"},
		{edit{"(:functions (total-cost)", "(:functions"}, 9.6, "does not declare (total-cost)"},
		{edit{" (fare ?from ?to - port))", ")"}, 9.6, `"fare" is missing from (:functions ...)`},
		{edit{"(ashore ?p - port)", "(ashore ?p - quay)"}, 9.6, `the type "quay" is not declared`},
		{slices.Repeat(edit{"(total-cost)", "(spent)"}, 5), 9.6, ""},
		{edit{"(= (total-cost) 0)", "(= (total-cost) 5)"}, 9.6, "does not start at 0"},
	} {
		task, warnings, err := parse(t, edited(t, "ferry", c.edit))
		require.NoError(t, err, c.edit)
		in := pddltest.NewInterpreter(task)
		cost, err := in.Replay(in.Explore().Plan)
		require.NoError(t, err, c.edit)
		assert.InDelta(t, c.cost, cost, 1e-9, c.edit)
		assert.Equal(t, c.warning == "", len(warnings) == 0, c.edit)
		assert.Contains(t, brief(warnings), c.warning)
	}
}

// The cases that expect a refusal get it, with the words they expect; all others are read.
func TestCases(t *testing.T) {
	cases, err := os.ReadDir(tasktest.Path("testdata/cases"))
	require.NoError(t, err)
	for _, c := range cases {
		_, _, err := parse(t, tasktest.Example(t, "cases/"+c.Name()))
		if !strings.HasPrefix(c.Name(), "error-") {
			assert.NoError(t, err, c.Name())
			continue
		}
		require.Error(t, err, c.Name())
		expect, readErr := os.ReadFile(tasktest.Path("testdata/cases/" + c.Name() + "/expect"))
		require.NoError(t, readErr)
		for line := range strings.Lines(string(expect)) {
			if pattern, found := strings.CutPrefix(strings.TrimSpace(line), "says "); found {
				assert.Regexp(t, pattern, err.Error(), c.Name())
			}
		}
	}
}
