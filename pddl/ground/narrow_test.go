package ground_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

func TestNarrowedQuantifiersKeepTheirMeaning(t *testing.T) {
	solvable := 0
	for seed := range uint64(150) {
		text := tasktest.Quantified(seed)
		parsed := text.Parse(t)
		plain := pddltest.NewInterpreter(parsed)
		want := plain.Explore()
		task, err := ground.Ground(t.Context(), parsed)
		if _, unsolvable := errors.AsType[*ground.UnsolvableError](err); unsolvable {
			require.False(t, want.Solvable, "%s\n%s", err, text)
			continue
		}
		require.NoError(t, err)
		shortest := walkTogether(t, task, plain)
		if assert.Equal(t, want.Solvable, shortest >= 0) && want.Solvable {
			solvable++
			assert.Len(t, want.Plan, shortest)
		}
		require.False(t, t.Failed(), "seed %d\n%s", seed, text)
	}
	assert.Greater(t, solvable, 40)
}

func TestQuantifiersCostTheSumOfTheirParts(t *testing.T) {
	const n = 40
	for name, text := range tasktest.Separable(n) {
		task, err := ground.Ground(limit.WithBudget(t.Context(), 1000*n*n), text.Parse(t))
		require.NoError(t, err, name)
		assert.Less(t, task.NumRules()+task.NumEffects(), 12*n*n, name)

		solves := func(steps ...string) bool {
			sim, state := task.NewSimulator(), task.Initial()
			for _, step := range steps {
				for _, a := range sim.AppendApplicable(nil, state) {
					if task.ActionName(a) == step {
						sim.Apply(state, a, state)
					}
				}
			}
			return state.HoldsAll(task.Goal())
		}
		assert.False(t, solves("(finish)"), name)
		assert.True(t, solves("(fill)", "(finish)"), name)
	}
}

func TestAQuantifierIsGroundedOnceForAllInstances(t *testing.T) {
	const n = 2000
	for _, condition := range []string{
		"(exists (?y) (and (p ?y) (p ?x)))", "(or (p ?x) (exists (?y) (p ?y)))", "(not (exists (?y) (and (p ?y) (p ?x))))",
	} {
		parsed := tasktest.Parse(t, `(define (domain d) (:requirements :adl) (:predicates (p ?x) (done ?x))
			(:action set :parameters (?x) :effect (p ?x))
			(:action finish :parameters (?x) :precondition `+condition+` :effect (done ?x)))`,
			`(define (problem p) (:domain d) (:objects`+objects(n)+`) (:init) (:goal (forall (?x) (done ?x))))`)
		task, err := ground.Ground(limit.WithBudget(t.Context(), 1000*n), parsed)
		require.NoError(t, err, condition)
		assert.Less(t, task.NumRules(), 4*n, condition)
	}
}

func TestUniversalGoalsStayPlainFacts(t *testing.T) {
	task := groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain d) (:requirements :adl) (:predicates (chosen ?x ?k) (kind ?k ?y) (done ?y))
			(:action finish :parameters (?y) :effect (done ?y)))`,
		Problem: `(define (problem p) (:domain d) (:objects` + objects(20) + `) (:init (chosen o1 o2))
			(:goal (forall (?x ?k ?y) (imply (and (chosen ?x ?k) (not (kind ?k ?y))) (done ?y)))))`,
	})
	assert.Len(t, task.Goal(), 20)
	assert.Zero(t, task.NumRules())
}

func TestManyVariablesCostAtMostTheSquareOfTheirNumber(t *testing.T) {
	const n = 400
	var opened, variables, apart, chain, star string
	for i := range n {
		opened, variables = opened+fmt.Sprintf("(exists (?x%d) ", i), variables+fmt.Sprintf(" ?x%d", i)
		apart += fmt.Sprintf(" (p ?x%d)", i)
		chain, star = chain+fmt.Sprintf(" (link ?x%d ?x%d)", max(i-1, 0), i), star+fmt.Sprintf(" (link ?x0 ?x%d)", i)
	}
	for name, conjuncts := range map[string]string{"unread": "", "apart": apart, "chain": chain, "star": star} {
		body := "(and (p ?x0)" + conjuncts + ")"
		for _, condition := range []string{opened + body + strings.Repeat(")", n), "(not (forall (" + variables + ") (not " + body + ")))"} {
			task, err := ground.Ground(limit.WithBudget(t.Context(), 100*n*n), tasktest.Parse(t,
				`(define (domain deep) (:requirements :adl) (:predicates (p ?x) (link ?x ?y) (done))
				(:action set :parameters (?x) :effect (p ?x)) (:action finish :precondition `+condition+" :effect (done)))",
				"(define (problem p) (:domain deep) (:objects a b) (:init (link a a) (link a b)) (:goal (done)))"))
			require.NoError(t, err, name)
			assert.Empty(t, task.Follow([]string{"(finish)"}), name)
			assert.Len(t, task.Follow([]string{"(set a)", "(finish)"}), 2, name)
		}
	}
}
