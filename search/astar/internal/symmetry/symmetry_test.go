package symmetry_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/astar/internal/symmetry"
)

// classes returns the canonical form of each reachable state, as a number, and the cost from each.
func classes(t *testing.T, task *ground.Task, group *symmetry.Group) (ids []ground.StateID, toGo []float64) {
	t.Helper()
	space, toGo := groundtest.CostsToGo(t, task)
	registry, unpacked := task.NewRegistry(), task.Initial()
	for _, state := range space.All {
		group.Canonize(state)
		id, _ := registry.Insert(state)
		registry.Load(id, unpacked)
		require.True(t, state.Equal(unpacked), "the canonical form is no state")
		ids = append(ids, id)
	}
	return ids, toGo
}

func TestStatesOfOneClassCostTheSame(t *testing.T) {
	for _, language := range []groundtest.Language{groundtest.STRIPS, groundtest.ADL, groundtest.Recursive} {
		merged := 0
		groundtest.EachWithTwins(t, language, 120, func(task *ground.Task) {
			group := symmetry.Find(limit.From(t.Context()), task)
			if group == nil {
				return
			}
			ids, toGo := classes(t, task, group)
			costs := map[ground.StateID]float64{}
			for i, id := range ids {
				if cost, known := costs[id]; known {
					merged++
					require.True(t, cost == toGo[i] || math.Abs(cost-toGo[i]) <= 1e-12*min(cost, toGo[i]), "%v and %v", cost, toGo[i])
				}
				costs[id] = toGo[i]
			}
		})
		assert.Greater(t, merged, 1000)
	}
}

// What is left of a state is the robot's room, how many balls it holds, and how many of the others are in each room.
func TestTellsNoBallsOrGrippersApart(t *testing.T) {
	const balls = 6
	task := groundtest.Generated(t, generate.Gripper(balls))
	ids, _ := classes(t, task, symmetry.Find(limit.From(t.Context()), task))
	distinct := map[ground.StateID]bool{}
	for _, id := range ids {
		distinct[id] = true
	}
	assert.Len(t, distinct, 2*((balls+1)+balls+(balls-1)))
}

func TestASurchargeThatIsPaidTwiceBreaksASymmetry(t *testing.T) {
	find := func(surcharges string) *symmetry.Group {
		return symmetry.Find(limit.From(t.Context()), groundtest.Ground(t, tasktest.Text{
			Domain: `(define (domain d) (:requirements :adl :action-costs) (:predicates (p) (q) (done)) (:functions (total-cost))
				(:action drop-p :effect (not (p))) (:action drop-q :effect (not (q)))
				(:action finish :effect (and (done) (when (p) (increase (total-cost) 1)) (when (q) (increase (total-cost) 1))` + surcharges + `)))`,
			Problem: `(define (problem p) (:domain d) (:init (p) (q)) (:goal (done)) (:metric minimize (total-cost)))`,
		}))
	}
	assert.NotNil(t, find(""))
	assert.Nil(t, find("(when (q) (increase (total-cost) 1))"))
}
