package lmcut

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Every transition is checked: the bound that the successor inherits, and its estimate.
func TestIsAdmissibleInEveryState(t *testing.T) {
	for _, language := range []groundtest.Language{groundtest.STRIPS, groundtest.ADL, groundtest.Recursive} {
		groundtest.EachPriced(t, language, 200, func(task *ground.Task) {
			meter := limit.From(t.Context())
			space, toGo := groundtest.CostsToGo(t, task)
			costs, unit := groundtest.WholeCosts(task)
			e := New(meter, task, task.Goal(), costs)
			if space.Len()%3 == 0 {
				e.maxStored = 40
			}
			check := func(h int32, id int32) {
				if h == heuristic.DeadEnd && !math.IsInf(toGo[id], 1) || float64(h)*unit > toGo[id]*(1+1e-12) {
					require.FailNow(t, "not admissible", "state %d: %v, but a plan costs %v", id, float64(h)*unit, toGo[id])
				}
			}
			records, next := map[int32]Record{}, task.Initial()
			for id, state := range space.All {
				h, fresh := e.Estimate(meter, state, NoRecord, 0)
				check(h, int32(id))
				record, inherits := records[int32(id)]
				if !inherits {
					record = fresh
				}
				actions, successors := space.Transitions(id)
				for i, a := range actions {
					check(e.After(record, a), successors[i])
					space.Load(int(successors[i]), next)
					h, records[successors[i]] = e.Estimate(meter, next, record, a)
					check(h, successors[i])
				}
			}
		})
	}
}

func TestIsAtLeastHmax(t *testing.T) {
	groundtest.EachPriced(t, groundtest.STRIPS, 200, func(task *ground.Task) {
		meter := limit.From(t.Context())
		space, _ := groundtest.CostsToGo(t, task)
		costs, _ := groundtest.WholeCosts(task)
		e := New(meter, task, task.Goal(), costs)
		for _, state := range space.All {
			h, _ := e.Estimate(meter, state, NoRecord, 0)
			want := plainHmax(task, costs, state)
			require.Equal(t, math.IsInf(want, 1), h == heuristic.DeadEnd)
			require.True(t, h == heuristic.DeadEnd || float64(h) >= want, "%d is below %v", h, want)
		}
	})
}

func plainHmax(task *ground.Task, costs []int32, state ground.State) float64 {
	levels := make([]float64, task.NumFacts())
	for f := range levels {
		if !state.Holds(ground.Fact(f)) {
			levels[f] = math.Inf(1)
		}
	}
	highest := func(facts []ground.Fact) (level float64) {
		for _, f := range facts {
			level = max(level, levels[f])
		}
		return level
	}
	for range task.NumFacts() {
		for a := range ground.Action(task.NumActions()) {
			for _, f := range task.Add(ground.Effect(a)) {
				levels[f] = min(levels[f], highest(task.Precondition(a))+float64(costs[a]))
			}
		}
	}
	return highest(task.Goal())
}

// Without deletes each ball is picked and dropped, and the robot moves once.
func TestAddsUpIndependentGoals(t *testing.T) {
	task, meter := groundtest.Generated(t, generate.Gripper(6)), limit.From(t.Context())
	costs, _ := groundtest.WholeCosts(task)
	h, _ := New(meter, task, task.Goal(), costs).Estimate(meter, task.Initial(), NoRecord, 0)
	assert.Equal(t, int32(130), h)
}
