package astar

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

// shares lets two searches take turns whose lower bounds rise by 1 for each doubling of their work, and returns
// the work of LM-cut for each unit of the other's.
func shares(cutSpeed, patternSpeed float64) float64 {
	cuts, patterns := &trackedSearch{searcher: &searcher{}}, &trackedSearch{searcher: &searcher{}}
	speeds := map[*trackedSearch]float64{cuts: cutSpeed, patterns: patternSpeed}
	for range 2000 {
		r := whoseTurn(cuts, patterns)
		r.spent += million
		r.lower = math.Floor(math.Log2(speeds[r] * float64(r.spent)))
		r.noteRise()
	}
	return float64(cuts.spent) / float64(patterns.spent)
}

func TestTheFasterSearchGetsMoreWorkAndTheOtherSome(t *testing.T) {
	assert.InEpsilon(t, mostForCuts, shares(8, 1), 0.05)
	assert.InEpsilon(t, leastForCuts, shares(1, 8), 0.05)
}
