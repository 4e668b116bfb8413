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

func TestIntHeapAgreesWithASortedList(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var q packed.IntHeap[int32]
	var plain [][2]int
	for range 2000 {
		require.Equal(t, len(plain), q.Len())
		if len(plain) == 0 || random.IntN(9) < 5 {
			key, id := random.IntN(10), random.IntN(100)
			q.Push(key, int32(id))
			plain = append(plain, [2]int{key, id})
			continue
		}
		slices.SortFunc(plain, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
		key, item := q.Pop()
		popped := [2]int{key, int(item)}
		require.Equal(t, plain[0], popped)
		plain = plain[1:]
	}
}
