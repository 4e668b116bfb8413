package agenda_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/ehc"
)

// corridor asks for every place but the first to be varnished, which bars the way. One varnishes a place from
// either side, so only the far end is seen to come first.
func corridor(n int) tasktest.Text {
	objects, init, goal := " p0", "(at p0)", ""
	for i := 1; i <= n; i++ {
		objects += fmt.Sprintf(" p%d", i)
		init += fmt.Sprintf(" (free p%d) (next p%[1]d p%d) (next p%[2]d p%[1]d)", i, i-1)
		goal += fmt.Sprintf(" (varnished p%d)", i)
	}
	return tasktest.Text{
		Domain: `(define (domain corridor) (:predicates (at ?p) (free ?p) (varnished ?p) (next ?p ?q))
			(:action walk :parameters (?p ?q) :precondition (and (at ?p) (next ?p ?q) (free ?q))
				:effect (and (at ?q) (not (at ?p)) (free ?p) (not (free ?q))))
			(:action varnish :parameters (?p ?q) :precondition (and (at ?p) (next ?p ?q) (free ?q))
				:effect (and (varnished ?q) (not (free ?q)))))`,
		Problem: fmt.Sprintf("(define (problem p) (:domain corridor) (:objects %s) (:init %s) (:goal (and %s)))", objects, init, goal),
	}
}

func TestReorderingFindsTheOrderThatEarlierGoalsForce(t *testing.T) {
	const n = 12
	task := groundtest.Ground(t, corridor(n))
	require.Less(t, len(agendaOf(t, task).Entries()), 4)
	driver := agenda.Driver{Backend: ehc.New(0), Linearize: true, Strict: true}
	assert.Equal(t, search.GaveUp, drive(t, driver, task).Outcome)
	driver.Reorder = true
	assert.Len(t, drive(t, driver, task).Plan, n+2*(n-1))
}
