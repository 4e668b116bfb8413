package bitset_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/bitset"
)

func TestSet(t *testing.T) {
	s := bitset.New(200)
	for _, i := range []int{199, 0, 64, 63, 130} {
		assert.True(t, s.Insert(i))
		assert.False(t, s.Insert(i))
	}
	s.Put(64, false)
	assert.Equal(t, []int{0, 63, 130, 199}, slices.Collect(s.All))
	s.RemoveFrom(130)
	assert.Equal(t, []int32{0, 63}, bitset.AppendMembers([]int32{}, s))
	assert.Equal(t, 2, s.Count())
}

func TestWorklistSortsOnlyLargeBatches(t *testing.T) {
	w := bitset.NewWorklist(1024)
	for _, batch := range [][2][]int{{{9, 3, 9}, {9, 3}}, {{9, 700, 3, 5}, {3, 5, 9, 700}}} {
		for _, i := range batch[0] {
			w.Push(i)
		}
		assert.Equal(t, batch[1], slices.Collect(w.Drain))
		assert.Zero(t, w.Len())
	}
}

func TestGrowingAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var set bitset.Growing[int32]
	plain := map[int32]bool{}
	for range 2000 {
		switch item := random.Int32N(300); random.IntN(20) {
		case 0:
			set.Clear()
			clear(plain)
		case 1, 2, 3:
			var other bitset.Growing[int32]
			other.Insert(item)
			set.Or(&other)
			plain[item] = true
		case 4, 5, 6, 7, 8, 9:
			set.Remove(item)
			plain[item] = false
		default:
			require.Equal(t, !plain[item], set.Insert(item))
			plain[item] = true
		}
		for item := range int32(400) {
			if set.Has(item) != plain[item] {
				require.FailNow(t, "wrong membership", item)
			}
		}
	}
}
