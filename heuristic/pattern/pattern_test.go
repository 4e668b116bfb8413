package pattern_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis/plangraph"
	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/heuristic/pattern"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func anyPair(_, _ ground.Fact) bool { return true }

// After each lesson every state is checked, in an order that makes the lookup jump about.
func TestIsAdmissibleInEveryStateAndNeverFalls(t *testing.T) {
	var estimated, toBeEstimated float64
	for _, language := range []groundtest.Language{groundtest.STRIPS, groundtest.ADL, groundtest.Recursive} {
		groundtest.EachPriced(t, language, 250, func(task *ground.Task) {
			meter := limit.From(t.Context())
			space, toGo := groundtest.CostsToGo(t, task)
			costs, unit := groundtest.WholeCosts(task)
			together := anyPair
			if pruning, _ := plangraph.Prune(meter, task); space.Len()%2 == 0 {
				together = pruning.Pairs.Has
			}
			e, state, last := pattern.New(task, costs, together), task.Initial(), make([]float64, space.Len())
			for lesson := range 6 {
				space.Load(lesson*7%space.Len(), state)
				e.Learn(meter, state)
				for id, state := range space.All {
					whole, _ := e.Estimate(state)
					h := float64(whole) * unit
					if whole == heuristic.DeadEnd {
						h = math.Inf(1)
					}
					if h > toGo[id]*(1+1e-12) || h < last[id] {
						require.FailNow(t, "wrong estimate", "state %d: %v after %v, and a plan costs %v", id, h, last[id], toGo[id])
					}
					last[id] = h
				}
			}
			if toGo[0] < 1000 {
				estimated, toBeEstimated = estimated+last[0], toBeEstimated+toGo[0]
			}
		})
	}
	assert.Greater(t, estimated, toBeEstimated/2)
}

// No estimate that ignores deletes gets above the number of discs by much.
func TestLearnsTheExactCostOfASmallTask(t *testing.T) {
	task, meter := groundtest.Generated(t, generate.Hanoi(3)), limit.From(t.Context())
	costs, _ := groundtest.WholeCosts(task)
	pruning, err := plangraph.Prune(meter, task)
	require.NoError(t, err)
	e := pattern.New(task, costs, pruning.Pairs.Has)
	for range 100 {
		e.Learn(meter, task.Initial())
	}
	h, _ := e.Estimate(task.Initial())
	assert.Equal(t, int32(70), h)
}
