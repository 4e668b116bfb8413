package validate_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/validate"
)

func TestWideQuantifiersAgreeWithThePlainInterpreter(t *testing.T) {
	for seed := range uint64(100) {
		agreesOnAWalk(t, tasktest.Quantified(seed), seed)
	}
}

func TestQuantifiersCostTheSumOfTheirParts(t *testing.T) {
	const n = 40
	for name, text := range tasktest.Separable(n) {
		task := text.Parse(t)
		_, err := validate.Steps(limit.WithBudget(t.Context(), 1000*n*n), task, plan("fill, finish"))
		require.NoError(t, err, name)
		_, err = validate.Steps(limit.WithBudget(t.Context(), 1000*n*n), task, plan("finish"))
		assert.ErrorAs(t, err, new(*validate.Error), name)
	}
}

func TestALongChainOfVariablesCostsAtMostItsSquare(t *testing.T) {
	const n = 500
	task := tasktest.Parse(t, "(define (domain d) (:predicates (e ?x ?y)))", "(define (problem p) (:domain d) (:objects a b) (:init (e a b) (e b a)) (:goal (exists ("+
		each(n+1, func(i int) string { return fmt.Sprint("?v", i) })+") (and "+each(n, func(i int) string { return fmt.Sprintf("(e ?v%d ?v%d)", i, i+1) })+"))))")
	_, err := validate.Steps(limit.WithBudget(t.Context(), 10*n*n), task, nil)
	assert.NoError(t, err)
}

func TestACounterexampleSpansIndependentParts(t *testing.T) {
	task := tasktest.Parse(t, "(define (domain d) (:predicates (p ?x) (q ?x) (e ?x ?y)))", `(define (problem p) (:domain d) (:objects a b c)
		(:init (p b) (q c) (e a a) (e a b) (e b c))
		(:goal (forall (?w ?x ?y ?z ?unread) (not (and (p ?w) (e ?x ?y) (e ?y ?z) (q ?z))))))`)
	_, err := validate.Steps(t.Context(), task, nil)
	assert.EqualError(t, err, "the goal (not (and (p b) (e a b) (e b c) (q c))) does not hold after 0 steps")
}
