package engine

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/search"
)

// The cart is in its place beside the rider. To ride it to the goal is quick, and leaves no way to bring it back.
func TestSparingGoalsTakesTheLongWay(t *testing.T) {
	var objects, paths strings.Builder
	const far = 12
	for i := range far {
		fmt.Fprintf(&objects, " p%d", i+1)
		fmt.Fprintf(&paths, " (path p%d p%d)", i, i+1)
	}
	task := groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain d) (:predicates (rider ?p) (cart ?p) (path ?a ?b) (road ?a ?b))
			(:action walk :parameters (?a ?b) :precondition (and (rider ?a) (path ?a ?b)) :effect (and (rider ?b) (not (rider ?a))))
			(:action ride :parameters (?a ?b) :precondition (and (rider ?a) (cart ?a) (road ?a ?b))
				:effect (and (rider ?b) (cart ?b) (not (rider ?a)) (not (cart ?a)))))`,
		Problem: fmt.Sprintf(`(define (problem p) (:domain d) (:objects p0 %s)
			(:init (rider p0) (cart p0) (road p0 p%d) (road p%[2]d p0) %s) (:goal (and (rider p%[2]d) (cart p0))))`, &objects, far, &paths),
	})
	result := new(subtaskProbes).spareGoals(t.Context(), million, wholeProblem(task))
	require.Equal(t, search.Solved, result.Outcome)
	assert.True(t, groundtest.Replay(t, task, task.Initial(), result.Plan).HoldsAll(task.Goal()))
	assert.EqualValues(t, far, result.Stats.Evaluated, "no state off the path is looked at")
}
