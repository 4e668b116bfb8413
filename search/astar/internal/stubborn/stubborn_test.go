package stubborn_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/astar/internal/stubborn"
)

// The costs to the goal are worked out again, over the transitions that are kept.
func TestKeepsTheCostFromEveryState(t *testing.T) {
	pruned := 0
	check := func(task *ground.Task) {
		pruner := stubborn.New(task)
		if pruner == nil {
			return
		}
		space, want := groundtest.CostsToGo(t, task)
		got, kept := make([]float64, space.Len()), make([][]ground.Action, space.Len())
		for id, state := range space.All {
			if actions, _ := space.Transitions(id); !state.HoldsAll(task.Goal()) {
				got[id] = math.Inf(1)
				kept[id], _ = pruner.Prune(state, slices.Clone(actions))
				pruned += len(actions) - len(kept[id])
			}
		}
		for changed := true; changed; {
			changed = false
			for id := space.Len() - 1; id >= 0; id-- {
				actions, successors := space.Transitions(id)
				for i, a := range actions {
					if cost := task.Cost(a) + got[successors[i]]; cost < got[id] && slices.Contains(kept[id], a) {
						got[id], changed = cost, true
					}
				}
			}
		}
		for id := range got {
			require.LessOrEqual(t, got[id], want[id]*(1+1e-12))
		}
	}
	groundtest.EachPriced(t, groundtest.STRIPS, 300, check)
	groundtest.EachPriced(t, groundtest.ADL, 300, check)
	groundtest.EachWithTwins(t, groundtest.STRIPS, 150, check)
	assert.Greater(t, pruned, 1000)
}

func TestKeepsAnActionThatMustComeBeforeANegativeConditionIsSpoilt(t *testing.T) {
	task := groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain d) (:requirements :negative-preconditions) (:predicates (sealed) (filled) (waved))
			(:action seal :effect (sealed)) (:action fill :precondition (not (sealed)) :effect (filled)) (:action wave :effect (waved)))`,
		Problem: `(define (problem p) (:domain d) (:init) (:goal (and (sealed) (filled) (waved))))`,
	})
	kept, _ := stubborn.New(task).Prune(task.Initial(), []ground.Action{0, 1, 2})
	assert.Equal(t, []string{"(seal)", "(fill)"}, groundtest.ActionNames(task, kept))
}
