package packed_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/packed"
)

func randomList(random *rand.Rand, length, below int) []int32 {
	list := make([]int32, length)
	for i := range list {
		list[i] = int32(random.IntN(below))
	}
	return list
}

func unpack[T any](lists *packed.Lists[T]) [][]T {
	all := [][]T{}
	for i := range lists.Len() {
		all = append(all, append([]T{}, lists.At(i)...))
	}
	return all
}

func TestTableAgreesWithMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	// These are direct from the start, direct after growing, and always hashed.
	for _, shape := range []struct{ width, radix int }{{0, 5}, {1, 9}, {2, 70}, {9, 300}} {
		table, want := packed.NewTable[int32](shape.width, shape.radix), map[string]int{}
		for range 3000 {
			tuple := randomList(random, shape.width, shape.radix)
			number, known := want[fmt.Sprint(tuple)]
			if !known {
				require.Equal(t, -1, table.Find(tuple))
				number = len(want)
				want[fmt.Sprint(tuple)] = number
			}
			got, isNew := table.Insert(tuple)
			require.Equal(t, []any{number, !known, number}, []any{got, isNew, table.Find(tuple)})
			require.True(t, slices.Equal(tuple, table.At(got)))
		}
	}
}

func TestListSetAgreesWithMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	set, want := packed.NewListSet[int32](0), map[string]int{}
	for range 2000 {
		list := randomList(random, random.IntN(5), 4)
		if _, known := want[fmt.Sprint(list)]; !known {
			want[fmt.Sprint(list)] = len(want)
		}
		require.Equal(t, want[fmt.Sprint(list)], set.Insert(list))
	}
}

func TestListsAgreeWithSlices(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		var lists packed.Lists[int32]
		var removed []int
		want, inverse := [][]int32{}, [][]int32{{}, {}, {}, {}}
		for i := range random.IntN(10) {
			list := randomList(random, random.IntN(4), len(inverse))
			if lists.Append(list); random.IntN(3) == 0 {
				removed = append(removed, i)
				continue
			}
			for _, value := range list {
				inverse[value] = append(inverse[value], int32(len(want)))
			}
			want = append(want, list)
		}
		lists.Remove(removed)
		require.Equal(t, want, unpack(&lists))
		inverted := packed.Invert[int32](&lists, len(inverse))
		require.Equal(t, inverse, unpack(&inverted))

		lists.Shrink(slices.Compact)
		for i := range want {
			want[i] = slices.Compact(want[i])
		}
		require.Equal(t, want, unpack(&lists))
	}
}

func TestBucketKeepsOrder(t *testing.T) {
	buckets := packed.Bucket([]string{"a", "b", "c", "d"}, []int32{2, 0, 2, 0}, 4)
	assert.Equal(t, [][]string{{"b", "d"}, {}, {"a", "c"}, {}}, unpack(&buckets))
}

func TestRowsSpanChunks(t *testing.T) {
	rows := packed.NewRows[int](3)
	for round := range 2 {
		rows.Clear()
		for i := range 100_000 {
			rows.Append(i, round, -i)
		}
		require.Equal(t, 100_000, rows.Len())
		for i := 0; i < rows.Len(); i += 997 {
			require.Equal(t, []int{i, round, -i}, rows.At(i))
		}
	}
}

func TestGrowKeepsTheItemsAndMakesRoom(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, length := range []int{0, 1, 1 << 14, 1<<14 + 1, 3 << 14, 100_000} {
		items := slices.Clip(random.Perm(length))
		grown := packed.Grow(items, 3)
		assert.True(t, slices.Equal(items, grown), length)
		assert.Equal(t, 2*length+3, cap(grown))
	}
}
