package packed_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/packed"
)

func TestHeapPopsAsAStableSortWould(t *testing.T) {
	type entry struct {
		key  float64
		item int
	}
	random := rand.New(rand.NewPCG(1, 1))
	var heap packed.Heap[int]
	var plain []entry
	for item := range 2000 {
		if len(plain) == 0 || random.IntN(5) < 3 {
			plain = append(plain, entry{float64(random.IntN(20)) / 4, item})
			heap.Push(plain[len(plain)-1].key, item)
			continue
		}
		slices.SortStableFunc(plain, func(a, b entry) int { return cmp.Compare(a.key, b.key) })
		key, first := heap.Pop()
		popped := entry{key, first}
		require.Equal(t, plain[0], popped)
		plain = plain[1:]
		require.Equal(t, len(plain), heap.Len())
	}
}
