package agenda

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/tasktest"
)

// A goal that uses up what nothing makes comes before all others, and so before all others of its kind.
func TestVeryManyGoalsThatComeFirstNeedFewOrderings(t *testing.T) {
	const n = 600
	var objects, init, goal strings.Builder
	for i := range n {
		fmt.Fprintf(&objects, " o%d", i)
		fmt.Fprintf(&init, " (raw o%d)", i)
		fmt.Fprintf(&goal, " (seen o%d) (cooked o%[1]d)", i)
	}
	task := groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain kitchen) (:predicates (raw ?x) (cooked ?x) (seen ?x))
			(:action cook :parameters (?x) :precondition (raw ?x) :effect (and (cooked ?x) (not (raw ?x))))
			(:action look :parameters (?x) :effect (seen ?x)))`,
		Problem: fmt.Sprintf("(define (problem p) (:domain kitchen) (:objects%s) (:init%s) (:goal (and%s)))", &objects, &init, &goal),
	})
	ordering := analysis.NewHeuristicOrdering(task)
	agenda, err := Build(t.Context(), task, ordering)
	require.NoError(t, err)
	require.Len(t, agenda.Entries(), 2)
	for i, predicate := range []string{"(cooked ", "(seen "} {
		assert.Equal(t, n, strings.Count(strings.Join(groundtest.FactNames(task, agenda.Entries()[i]), ""), predicate))
	}
	orderings := 0
	for _, f := range task.Goal() {
		orderings += len(agenda.Before(f))
	}
	assert.Less(t, orderings, 3*n)

	all, err := ordering.Before(t.Context(), task.Goal()[0])
	require.NoError(t, err)
	assert.Len(t, all, n, "Before itself leaves nothing out")
}
