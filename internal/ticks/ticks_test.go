package ticks_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cairn-planner/cairn/internal/ticks"
)

func TestDecimalsAddUpExactly(t *testing.T) {
	tenth, fifth := 0.1, 0.2
	s := ticks.NewScale([]float64{0, tenth, fifth, 1.25})
	assert.True(t, s.Exact())
	assert.Equal(t, 2.0, s.Of(tenth))
	assert.Equal(t, 0.3, s.Cost(s.Of(tenth)+s.Of(fifth)))
	assert.Equal(t, 6.0, s.Limit(tenth+fifth))
	assert.Equal(t, 7.0, s.Limit(0.31))
	assert.Equal(t, math.Inf(1), s.Limit(math.Inf(1)))
}

func TestFindsTheGreatestUnit(t *testing.T) {
	assert.Equal(t, 2.0, ticks.NewScale([]float64{600, 1500}).Of(600))
	assert.Equal(t, 1e15, ticks.NewScale([]float64{1, 1e15}).Of(1e15))
	assert.Equal(t, 0.0, ticks.NewScale([]float64{0}).Of(0))
}

func TestCostsWithoutAUnitAreComparedUpToNoise(t *testing.T) {
	for _, costs := range [][]float64{{1, math.Pi}, {1e-12, 1}, {0.5, 1e15}} {
		s := ticks.NewScale(costs)
		assert.False(t, s.Exact(), costs)
		assert.Equal(t, costs[0], s.Cost(s.Of(costs[0])))
		assert.Less(t, s.Limit(3), math.Nextafter(3, 0))
		assert.Greater(t, s.Limit(3), 2.99999999999)
	}
}
