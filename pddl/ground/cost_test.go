package ground_test

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

func TestKeepsTheCostOfTheCheapestPlan(t *testing.T) {
	surcharged := 0
	for seed := range uint64(450) {
		text := groundtest.Priced(groundtest.Language(seed%3), seed)
		parsed := text.Parse(t)
		plain := pddltest.NewInterpreter(parsed)
		want := plain.Cheapest()
		task, err := ground.Ground(t.Context(), parsed)
		if _, unsolvable := errors.AsType[*ground.UnsolvableError](err); unsolvable {
			require.True(t, math.IsInf(want, 1), text)
			continue
		}
		require.NoError(t, err)
		if task.CostsDependOnState() {
			surcharged++
			walkTogether(t, task, plain)
		}
		all := make([]ground.Action, task.NumActions())
		for a := range all {
			all[a] = ground.Action(a)
		}
		for _, task := range []*ground.Task{task, task.Restrict(all, task.Initial(), task.Goal()).Task()} {
			_, costs := groundtest.CostsToGo(t, task)
			require.True(t, costs[0] == want || math.Abs(costs[0]-want) <= 1e-12*want, "%v, not %v\n%s", costs[0], want, text)
		}
	}
	assert.Greater(t, surcharged, 50)
}

func TestKeepsAnActionThatOnlyLowersACost(t *testing.T) {
	task := groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain toll) (:requirements :adl :action-costs) (:predicates (pass) (there)) (:functions (total-cost))
			(:action buy :effect (and (pass) (increase (total-cost) 2)))
			(:action drive :effect (and (there) (increase (total-cost) 1) (when (not (pass)) (increase (total-cost) 100)))))`,
		Problem: `(define (problem p) (:domain toll) (:init) (:goal (there)) (:metric minimize (total-cost)))`,
	})
	const buy, drive = 0, 1
	require.Equal(t, []string{"(buy)", "(drive)"}, groundtest.ActionNames(task, []ground.Action{buy, drive}))
	assert.Equal(t, 1.0, task.Cost(drive))
	assert.Equal(t, 101.0, task.PlanCost(task.Initial(), []ground.Action{drive}))
	assert.Equal(t, 3.0, task.PlanCost(task.Initial(), []ground.Action{buy, drive}))
}
