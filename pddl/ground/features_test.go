package ground_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/tasktest"
)

func TestFeaturesAreThoseLeftAfterGrounding(t *testing.T) {
	for action, want := range map[string]feature.Set{
		":precondition (forall (?x) (or (p ?x) (not (fixed ?x)))) :effect (done)": feature.ActionCosts,
		":effect (forall (?x) (when (fixed ?x) (done)))":                          feature.ActionCosts,
		":precondition (not (p a)) :effect (done)":                                feature.ActionCosts | feature.Negation,
		":precondition (exists (?x) (p ?x)) :effect (done)":                       feature.ActionCosts | feature.DerivedPredicates,
		":effect (when (p a) (done))":                                             feature.ActionCosts | feature.ConditionalEffects,
		":effect (and (done) (when (p a) (increase (total-cost) 1)))":             feature.ActionCosts | feature.StateDependentCosts,
	} {
		task := groundtest.Ground(t, tasktest.Text{
			Domain: `(define (domain d) (:constants a b) (:predicates (p ?x) (fixed ?x) (done)) (:functions (total-cost))
				(:action set :parameters (?x) :effect (p ?x)) (:action finish ` + action + "))",
			Problem: "(define (problem p) (:domain d) (:init (fixed a)) (:goal (and (done) (p a) (p b))) (:metric minimize (total-cost)))",
		})
		assert.Equal(t, want.String(), task.Features().String(), action)
	}
}
