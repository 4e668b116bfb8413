package portfolio

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cairn-planner/cairn/internal/progress"
)

// timeFor returns the time of a hundred million units of work, with an estimate after each million.
func timeFor(p *pace, estimate func(step int) int) (time int64) {
	var gauge progress.Gauge
	for step := range 100 {
		if step%50 == 0 {
			gauge.StartGoal()
		}
		gauge.Evaluated(estimate(step))
		time = p.clock(int64(step+1)*million, gauge.Read())
	}
	return time / million
}

func TestOnlyProgressThatPromisesSlowsTheClock(t *testing.T) {
	usual := func() *pace { return &pace{boost: 4} }
	assert.EqualValues(t, 100, timeFor(usual(), func(int) int { return 7 }), "stuck")
	assert.EqualValues(t, 100, timeFor(usual(), func(step int) int { return 10_000 - step }), "hardly moving")
	assert.InDelta(t, 17+83/4, timeFor(usual(), func(step int) int { return 100 - step }), 2, "steady")

	twice := func(step int) int { return 50 - step%50 }
	assert.Greater(t, timeFor(usual(), twice), int64(60), "a restart that gets no further")
	assert.InDelta(t, 25, timeFor(&pace{boost: 4, eager: true}, twice), 2, "one goal after another")
}

func TestASubtaskOfMostOfALargeWorldEndsTheRewards(t *testing.T) {
	const groundSize = 1000
	timeAfter := func(objects, largestSubtask int) int64 {
		p := &pace{boost: 4, eager: true}
		rewarding(p, objects, groundSize)(largestSubtask)
		return timeFor(p, func(step int) int { return 100 - step })
	}
	assert.InDelta(t, 25, timeAfter(manyObjects, groundSize/2), 2, "small subtasks")
	assert.InDelta(t, 25, timeAfter(manyObjects-1, groundSize), 2, "a small world")
	assert.EqualValues(t, 100, timeAfter(manyObjects, groundSize))
}
