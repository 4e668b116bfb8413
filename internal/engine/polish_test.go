package engine

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// Wiping does nothing for the goal, but painting over dust may cost more.
func TestAPlanOnTheSchemasKeepsAStepThatSparesACost(t *testing.T) {
	for dustCost, want := range map[int][]string{1: {"(paint)"}, 9: {"(wipe)", "(paint)"}} {
		e := New(tasktest.Parse(t,
			fmt.Sprintf(`(define (domain d) (:requirements :adl :action-costs) (:predicates (dusty) (painted)) (:functions (total-cost))
				(:action wipe :effect (and (not (dusty)) (increase (total-cost) 2)))
				(:action paint :effect (and (painted) (when (dusty) (increase (total-cost) %d)))))`, dustCost),
			"(define (problem p) (:domain d) (:init (dusty)) (:goal (painted)) (:metric minimize (total-cost)))"), Settings{})
		task, err := e.Schemas(t.Context())
		require.NoError(t, err)
		plan := &Plan{schemas: task, steps: []lifted.Step{{Schema: task.Schemas()[0]}, {Schema: task.Schemas()[1]}}}
		removed, _ := e.Polish(limit.From(t.Context()), plan)
		assert.Equal(t, want, plan.Names())
		assert.Equal(t, 2-len(want), removed)
	}
}
