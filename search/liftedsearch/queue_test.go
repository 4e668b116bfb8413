package liftedsearch

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestQueueAgreesWithASortedList(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var q queue[nodeID]
	var plain [][2]int
	for range 2000 {
		require.Equal(t, len(plain) == 0, q.isEmpty())
		if len(plain) == 0 || random.IntN(9) < 5 {
			key, id := random.IntN(10), random.IntN(100)
			q.push(key, nodeID(id))
			plain = append(plain, [2]int{key, id})
			continue
		}
		slices.SortFunc(plain, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
		require.Equal(t, nodeID(plain[0][1]), q.pop())
		plain = plain[1:]
	}
}
