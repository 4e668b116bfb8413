package lifted_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

func TestGroundSizeCountsTheBindingsThatStaticAtomsAllow(t *testing.T) {
	size := func(task generate.Task) float64 {
		return lifted.GroundSize(tasktest.Parse(t, task.Domain, task.Problem))
	}
	assert.Equal(t, 2*100*100+2*100.0, size(generate.Blocks(100, 1)))
	roads := tasktest.Parse(t,
		`(define (domain d) (:predicates (at ?x) (road ?x ?y))
			(:action go :parameters (?x ?y) :precondition (and (at ?x) (road ?x ?y)) :effect (and (at ?y) (not (at ?x)))))`,
		`(define (problem p) (:domain d) (:objects a b c d e) (:init (at a) (road a b) (road b c) (road c d)) (:goal (at d)))`)
	assert.InDelta(t, 3, lifted.GroundSize(roads), 1e-9)
}

func TestGroundSizeCountsQuantifiersAndRules(t *testing.T) {
	const n = 200
	var objects, roads strings.Builder
	for i := range n {
		fmt.Fprintf(&objects, " o%d", i)
		fmt.Fprintf(&roads, " (road o%d o%d)", i, (i+1)%n)
	}
	size := func(definition, goal string) float64 {
		return lifted.GroundSize(tasktest.Parse(t,
			`(define (domain d) (:requirements :adl :derived-predicates) (:predicates (on ?x ?y) (road ?x ?y) (near ?x) (done))
				(:action put :parameters (?x) :effect (on ?x ?x))`+definition+")",
			fmt.Sprintf("(define (problem p) (:domain d) (:objects%s) (:init%s) (:goal %s))", &objects, &roads, goal)))
	}
	action := func(parts string) string { return "(:action a :parameters (?x) " + parts + ")" }
	for definition, order := range map[string]float64{
		action(":precondition (forall (?y) (not (on ?y ?x))) :effect (done)"):                                 n * n,
		action(":effect (forall (?y) (not (on ?y ?x)))"):                                                      n * n,
		action(":effect (when (exists (?y) (on ?y ?x)) (done))"):                                              n * n,
		"(:derived (near ?x) (exists (?y) (and (on ?x ?y) (near ?y))))":                                       n * n,
		action(":precondition (forall (?y) (imply (road ?x ?y) (on ?y ?x))) :effect (done)"):                  n,
		action(":effect (forall (?y) (when (road ?x ?y) (on ?y ?x)))"):                                        n,
		"(:derived (near ?x) (exists (?y) (and (road ?x ?y) (near ?y))))":                                     n,
		"(:action a :precondition (exists (?x ?y ?z) (and (on ?x ?x) (on ?y ?y) (on ?z ?z))) :effect (done))": n,
	} {
		assert.Greater(t, size(definition, "(done)"), order/5, definition)
		assert.Less(t, size(definition, "(done)"), order*5, definition)
	}
	assert.Greater(t, size("", "(exists (?x ?y) (on ?x ?y))"), n*n/5.0)
}
