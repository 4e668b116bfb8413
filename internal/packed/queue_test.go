package packed_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/packed"
)

func TestQueuePopsTheLowestKey(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var q packed.Queue[int32]
	for range 20 {
		q.Reset()
		var keys []int32 // each item is its key, negated
		var last int32
		for range 300 {
			if random.IntN(5) < 3 {
				keys = append(keys, last+random.Int32N(4))
				q.Push(keys[len(keys)-1], -keys[len(keys)-1])
				continue
			}
			key, item, ok := q.Pop()
			if require.Equal(t, len(keys) > 0, ok); ok {
				slices.Sort(keys)
				require.Equal(t, [2]int32{keys[0], -keys[0]}, [2]int32{key, item})
				last, keys = key, keys[1:]
			}
		}
	}
}
