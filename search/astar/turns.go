package astar

import (
	"sort"

	"github.com/cairn-planner/cairn/internal/ticks"
)

// A trackedSearch is a search with the history of its lower bound.
type trackedSearch struct {
	*searcher
	rises []rise
}

type rise struct {
	lower ticks.Count
	spent int64
}

func (r *trackedSearch) noteRise() {
	if len(r.rises) == 0 || r.rises[len(r.rises)-1].lower.Less(r.lower) {
		r.rises = append(r.rises, rise{r.lower, r.spent})
	}
}

// workUntil returns the work after which the lower bound first passed a test, or else all the work so far.
func (r *trackedSearch) workUntil(test func(lower ticks.Count) bool) float64 {
	if i := sort.Search(len(r.rises), func(i int) bool { return test(r.rises[i].lower) }); i < len(r.rises) {
		return float64(r.rises[i].spent + warmUp)
	}
	return float64(r.spent + warmUp)
}

// lead returns how many times more work the other has needed for the same lower bound.
func (r *trackedSearch) lead(other *trackedSearch) float64 {
	if r.lower.Less(other.lower) {
		return 1 / other.lead(r)
	}
	reached, passed := func(lower ticks.Count) bool { return !lower.Less(other.lower) }, other.lower.Less
	lead := other.workUntil(reached) / r.workUntil(reached)
	if other.lower.Less(r.lower) {
		lead = max(lead, other.workUntil(passed)/r.workUntil(passed))
	}
	return lead
}

// whoseTurn gives more work to the search that has needed less for the same lower bound. The other keeps a share,
// since it may catch up. The lead is cubed, because an even split doubles the time.
func whoseTurn(cuts, patterns *trackedSearch) *trackedSearch {
	lead := cuts.lead(patterns) / patternHandicap
	if share := min(max(lead*lead*lead, leastForCuts), mostForCuts); float64(cuts.spent) <= share*float64(patterns.spent) {
		return cuts
	}
	return patterns
}
