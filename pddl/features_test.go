package pddl_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/internal/explain"
	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/lint"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// flawedWalk has an invariant, goals that break it, and a delete without effect. It claims to use some more features.
func flawedWalk(t *testing.T, more feature.Set) *pddl.Task {
	t.Helper()
	task := tasktest.Parse(t, `(define (domain walk) (:predicates (at ?x) (tired))
		(:action go :parameters (?from ?to) :precondition (at ?from) :effect (and (not (at ?from)) (at ?to)))
		(:action rest :effect (and (not (tired)) (tired))))`,
		"(define (problem p) (:domain walk) (:objects a b) (:init (at a)) (:goal (and (at a) (at b))))")
	m := model.Open(task)
	form := *normal.Of(m)
	form.Features |= more
	m.GoalMemo = new(model.Memo)
	model.Recall(m.GoalMemo, func() normal.Task { return form })
	return task
}

func TestNothingIsConcludedOfATaskWithAnUnknownFeature(t *testing.T) {
	const unknown = feature.Classical + 1
	meter := limit.From(t.Context())
	for name, concludes := range map[string]func(*pddl.Task) bool{
		"invariants":     func(task *pddl.Task) bool { return len(invariant.Proved(meter, model.Open(task))) > 0 },
		"mistakes":       func(task *pddl.Task) bool { return len(lint.Mistakes(meter, model.Open(task))) > 0 },
		"the relaxation": func(task *pddl.Task) bool { return explain.Analyze(meter, model.Open(task)) != nil },
		"goal conflicts": func(task *pddl.Task) bool { return explain.AnyConflict(meter, model.Open(task)) != nil },
		"the schemas": func(task *pddl.Task) bool {
			_, err := lifted.New(meter, task)
			return err == nil
		},
	} {
		assert.True(t, concludes(flawedWalk(t, 0)), name)
		assert.False(t, concludes(flawedWalk(t, unknown)), name)
	}
	_, err := ground.Ground(t.Context(), flawedWalk(t, unknown))
	assert.ErrorIs(t, err, pddl.ErrUnsupported)
}
