package astar

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cairn-planner/cairn/internal/ticks"
)

// A pace gives the lower bound that a search has proved after so many million units of work.
type pace func(work float64) float64

// steady proves one more with each doubling of the work, as A* tends to.
func steady(speed float64) pace {
	return func(work float64) float64 { return math.Floor(math.Log2(1 + speed*work)) }
}

// stalling is a pace that never passes a bound.
func stalling(p pace, bound float64) pace {
	return func(work float64) float64 { return min(p(work), bound) }
}

// workToProve lets two searches take turns until one has proved a bound, and returns the work of both.
func workToProve(bound uint64, cutPace, patternPace pace) (work float64) {
	cuts, patterns := &trackedSearch{searcher: &searcher{}}, &trackedSearch{searcher: &searcher{}}
	paces := map[*trackedSearch]pace{cuts: cutPace, patterns: patternPace}
	for ; cuts.lower.Less(ticks.Few(bound)) && patterns.lower.Less(ticks.Few(bound)) && work < 1e6; work++ {
		next := whoseTurn(cuts, patterns)
		next.spent += million
		next.lower = ticks.Few(uint64(paces[next](float64(next.spent / million))))
		next.noteRise()
	}
	return work
}

func TestTheFasterSearchIsSlowedLessThanByAnEvenSplit(t *testing.T) {
	const bound, alone = 12, 512 // the work that steady(8) needs for the bound
	assert.Less(t, workToProve(bound, steady(8), steady(1)), 1.7*alone)
	assert.Less(t, workToProve(bound, steady(1), steady(8)), 1.7*alone)
}

func TestASearchThatLeadsAndThenStallsDoesNotStarveTheOther(t *testing.T) {
	const bound, alone = 10, 1024 // the work that steady(1) needs for the bound
	assert.Less(t, workToProve(bound, stalling(steady(16), 8), steady(1)), 4.0*alone)
	assert.Less(t, workToProve(bound, steady(1), stalling(steady(16), 8)), 12.0*alone)
}
