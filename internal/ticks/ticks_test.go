package ticks_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/ticks"
)

func scaleOf(t *testing.T, costs ...float64) ticks.Scale {
	t.Helper()
	s, err := ticks.NewScale(slices.Values(costs))
	require.NoError(t, err)
	return s
}

func TestDecimalsAddUpExactly(t *testing.T) {
	s := scaleOf(t, 0, 0.1, 0.2, 1.25)
	assert.Equal(t, ticks.Few(2), s.Of(0.1))
	assert.Equal(t, 0.3, s.Cost(s.Of(0.1).Plus(s.Of(0.2))))
	assert.Equal(t, ticks.Few(6), s.Limit(0.3))
	assert.Equal(t, ticks.Few(7), s.Limit(math.Nextafter(0.3, 1)))
	assert.Equal(t, ticks.Infinite, s.Limit(math.Inf(1)))
	assert.Equal(t, ticks.Infinite, s.Limit(1e300))
	assert.Equal(t, 0.3, ticks.Add(0.1, 0.2))
	assert.Equal(t, 0.8, ticks.Add(0.1, 0.7))
}

func TestFindsTheGreatestUnit(t *testing.T) {
	assert.Equal(t, ticks.Few(2), scaleOf(t, 600, 1500).Of(600))
	assert.Equal(t, ticks.Few(2e15), scaleOf(t, 0.5, 1e15).Of(1e15))
	assert.Equal(t, ticks.Few(3), scaleOf(t, 2e-300, 3e-300).Of(3e-300))
	assert.Equal(t, ticks.Few(0), scaleOf(t, 0).Of(0))
}

func TestRefusesCostsThatSpanTooManyDigits(t *testing.T) {
	scaleOf(t, 1e-13, 1e15)
	_, err := ticks.NewScale(slices.Values([]float64{1e-14, 1e15}))
	assert.ErrorIs(t, err, ticks.ErrTooWide)
}

func TestCountsAgreeWithFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		var costs []float64
		var want [2]big.Rat // the sums of the even and of the odd costs
		for i := range 2 + random.IntN(30) {
			text := strconv.Itoa(random.IntN(1000)) + "e" + strconv.Itoa(24*random.IntN(2)-12)
			cost, _ := strconv.ParseFloat(text, 64)
			exact, _ := new(big.Rat).SetString(text)
			costs = append(costs, cost)
			want[i%2].Add(&want[i%2], exact)
		}
		s := scaleOf(t, costs...)
		var got [2]ticks.Count
		for i, cost := range costs {
			got[i%2] = got[i%2].Plus(s.Of(cost))
		}
		require.Equal(t, want[0].Cmp(&want[1]) < 0, got[0].Less(got[1]), costs)

		sum, all := new(big.Rat).Add(&want[0], &want[1]), got[0].Plus(got[1])
		require.Zero(t, sum.Cmp(ticks.Sum(slices.Values(costs))))
		floor, ceil := ticks.Floor(sum), ticks.Ceil(sum)
		require.True(t, ticks.Compare(sum, floor) >= 0 && ticks.Compare(sum, ceil) <= 0 && ceil <= math.Nextafter(floor, ceil))
		require.Equal(t, floor, s.Cost(all))
		require.False(t, all.Less(s.Limit(floor)))
		require.True(t, all.Less(s.Limit(math.Nextafter(ceil, math.Inf(1)))))
		require.Equal(t, all, all.Times(7).Over(ticks.Few(7)))
	}
}
