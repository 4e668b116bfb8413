package unionfind_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/unionfind"
)

func TestForestAgreesWithRelabelling(t *testing.T) {
	const n = 100
	random, forest := rand.New(rand.NewPCG(1, 1)), unionfind.New[int32](n)
	var lowest [n]int32
	for i := range int32(n) {
		lowest[i] = i
	}
	for range 2 * n {
		i, j := random.Int32N(n), random.Int32N(n)
		a, b := lowest[i], lowest[j]
		require.Equal(t, a != b, forest.Join(i, j))
		for k := range int32(n) {
			if lowest[k] == max(a, b) {
				lowest[k] = min(a, b)
			}
			require.Equal(t, lowest[k], forest.Root(k))
		}
	}
}
