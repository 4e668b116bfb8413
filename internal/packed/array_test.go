package packed_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/packed"
)

func TestAnArrayAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	var array packed.Array[int32, int]
	plain := map[int32]int{}
	for step := range 5000 {
		key, length := random.Int32N(int32(step)+1), len(array)
		require.Equal(t, plain[key], array.Get(key))
		require.Len(t, array, length, "reading does not grow it")
		if random.IntN(2) == 0 {
			*array.At(key) += step
			plain[key] += step
			require.Len(t, array, max(length, int(key)+1))
		}
	}
}
