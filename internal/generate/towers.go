package generate

import (
	"math/rand/v2"
	"slices"
)

// A tower lists its blocks from the table up.
type tower []string

func randomTower(n int, random *rand.Rand) tower {
	blocks := blockNames(n)
	shuffle(blocks, random)
	return blocks
}

// randomTowers draws one of all states of n blocks, each with exactly the same probability. Cutting
// a random row of blocks in k pieces reaches every state of k towers in the same k! ways.
func randomTowers(n int, random *rand.Rand) []tower {
	row := randomTower(n, random)
	cuts := random.Perm(n - 1)[:randomTowerCount(n, random)-1]
	slices.Sort(cuts)

	var towers []tower
	start := 0
	for _, last := range cuts {
		towers = append(towers, row[start:last+1])
		start = last + 1
	}
	return append(towers, row[start:])
}

// randomTowerCount draws k in proportion to the Lah number L(n,k), which counts the states of n
// blocks in k towers. Those numbers overflow any float, but L(n,k+1)/L(n,k) is just (n-k)/(k(k+1)).
// So it proposes a uniform k and accepts it with probability L(n,k)/L(n,mode), by one exact toss for
// each ratio between k and the mode.
func randomTowerCount(n int, random *rand.Rand) int {
	ratio := func(k int) (above, below int64) { return int64(n - k), int64(k) * int64(k+1) }
	mode := 1
	for above, below := ratio(mode); above > below; above, below = ratio(mode) {
		mode++
	}
	accept := func(proposal int) bool {
		for k := min(proposal, mode); k < max(proposal, mode); k++ {
			above, below := ratio(k)
			if random.Int64N(max(above, below)) >= min(above, below) {
				return false
			}
		}
		return true
	}
	for {
		if proposal := 1 + random.IntN(n); accept(proposal) {
			return proposal
		}
	}
}

func shuffle(items []string, random *rand.Rand) {
	random.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
}
