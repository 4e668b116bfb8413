package generate

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEveryStateOfFourBlocksIsEquallyLikely(t *testing.T) {
	const states, drawsPerState = 73, 500
	random := newRandom(4, 1)
	seen := map[string]float64{}
	for range states * drawsPerState {
		towers := randomTowers(4, random)
		slices.SortFunc(towers, slices.Compare)
		seen[fmt.Sprint(towers)]++
	}
	require.Len(t, seen, states)

	chiSquared := 0.0
	for _, count := range seen {
		chiSquared += (count - drawsPerState) * (count - drawsPerState) / drawsPerState
	}
	assert.Less(t, chiSquared, 115.0, "the 99.9th percentile for 72 degrees of freedom")
}

func TestTowerCountsFollowTheLahNumbersAtThousandsOfBlocks(t *testing.T) {
	const n, draws = 3000, 2000
	logFactorial := func(k int) float64 {
		value, _ := math.Lgamma(float64(k + 1))
		return value
	}
	logLah := func(k int) float64 { return -logFactorial(k) - logFactorial(k-1) - logFactorial(n-k) }
	var total, mean, meanSquare float64
	for k := 1; k <= n; k++ {
		weight := math.Exp(logLah(k) - logLah(55))
		total += weight
		mean += weight * float64(k)
		meanSquare += weight * float64(k*k)
	}
	mean, meanSquare = mean/total, meanSquare/total

	random := newRandom(n, 1)
	var sum, squaredError float64
	for range draws {
		k := float64(randomTowerCount(n, random))
		sum += k
		squaredError += (k - mean) * (k - mean)
	}
	assert.InDelta(t, mean, sum/draws, 0.4)
	assert.InEpsilon(t, meanSquare-mean*mean, squaredError/draws, 0.1)
}

func TestTowersHoldEveryBlockOnce(t *testing.T) {
	for _, n := range []int{1, 2, 3, 1000} {
		blocks := slices.Concat(randomTowers(n, newRandom(n, 7))...)
		slices.Sort(blocks)
		assert.Equal(t, slices.Sorted(slices.Values(blockNames(n))), []string(blocks))
	}
}
