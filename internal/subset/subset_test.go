package subset

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// TestMinimal holds Minimal to leaving out one item at a time, from the last.
func TestMinimal(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		items := random.Perm(1 + random.IntN(12))
		var ways [][]int
		for range 1 + random.IntN(3) {
			ways = append(ways, random.Perm(len(items))[:1+random.IntN(min(4, len(items)))])
		}
		enough := func(some []int) bool {
			return slices.ContainsFunc(ways, func(way []int) bool {
				return !slices.ContainsFunc(way, func(item int) bool { return !slices.Contains(some, item) })
			})
		}
		want := items
		for i := range slices.Backward(items) {
			if fewer := slices.Delete(slices.Clone(want), i, i+1); enough(fewer) {
				want = fewer
			}
		}
		require.Equal(t, want, Minimal(items, enough))
	}
}
