package scc

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAgreesWithTheTransitiveClosure(t *testing.T) {
	const n = 8
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		successors := make([][]int32, n)
		var reaches [n][n]bool
		for range random.IntN(2 * n) {
			from, to := random.IntN(n), random.Int32N(n)
			successors[from], reaches[from][to] = append(successors[from], to), true
		}
		for via := range n {
			reaches[via][via] = true
			for i := range n * n {
				from, to := i/n, i%n
				reaches[from][to] = reaches[from][to] || reaches[from][via] && reaches[via][to]
			}
		}

		components, componentOf := Components(successors)
		for from := range n {
			require.Contains(t, components[componentOf[from]], int32(from))
			for to := range n {
				require.Equal(t, reaches[from][to] && reaches[to][from], componentOf[from] == componentOf[to], successors)
				require.False(t, reaches[from][to] && componentOf[from] < componentOf[to], successors)
			}
		}
	}
}
