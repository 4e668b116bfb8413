package lazy

import (
	"cmp"
	"math"
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

const (
	// maxPromotedKinds bounds how often the agenda is begun anew with another kind of goal first.
	maxPromotedKinds = 3
	// maxVainPasses is how many passes in a row may lose as many goals as the best before them.
	maxVainPasses = 3
	// earlyTurns is until when the first loss has the agenda begun anew.
	earlyTurns = 16
	// Tidying up is tried, or given up, when so many goals of a pass have run into dead ends, and one more for every few.
	deadEndsToTidy, goalsPerDeadEnd = 3, 8
)

// lessons is what the passes through an agenda have shown about the order within its entries.
type lessons struct {
	isNearestFirst bool                                // since one goal may lie on the way to another
	distances      packed.Array[lifted.Literal, int32] // of the goals, when their relaxed plans were first found
	promoted       []lifted.Literal                    // a goal of each kind that goes first
	lostAfter      map[lifted.Literal]int              // the number of steps after which a goal was out of reach
	fewestLost     int
	vainPasses     int

	isTidy, wasTidy bool
}

// arrange puts the goals of an entry in the order in which to take them on. Each later rule overrides the earlier.
func (r *run) arrange(entry []lifted.Literal) {
	sortBy := func(key func(lifted.Literal) int) {
		r.meter.Charge(16 * len(entry))
		slices.SortStableFunc(entry, func(a, b lifted.Literal) int { return cmp.Compare(key(a), key(b)) })
	}
	if r.isNearestFirst {
		sortBy(func(goal lifted.Literal) int { return int(r.distances.Get(goal)) })
	}
	r.putToolsLast(entry)
	for _, kind := range r.promoted {
		sortBy(func(goal lifted.Literal) int {
			if r.excerpt.SameKind(goal, kind) {
				return 0
			}
			return 1
		})
	}
	if len(r.lostAfter) > 0 {
		sortBy(func(goal lifted.Literal) int { return cmp.Or(r.lostAfter[goal], math.MaxInt) })
	}
}

// noteDistances takes them from the chainer's plans for some goals.
func (r *run) noteDistances(goals []lifted.Literal) {
	for _, goal := range goals {
		if r.chainer.Support(goal) != nil {
			*r.distances.At(goal) = r.chainer.Distance(goal)
		}
	}
}

// learnFromFirstLoss has the nearest goals go first from now on, and reports whether it is early enough to begin anew.
func (r *run) learnFromFirstLoss() bool {
	r.mustRestart, r.isNearestFirst = r.mustRestart || !r.isNearestFirst && r.turn <= earlyTurns, true
	return r.mustRestart
}

// learnFromDeadEnd reports whether to begin anew because goals keep running into dead ends. One pass then tidies up
// after each goal, in case the earlier ones have left a vehicle far from home with its battery flat.
func (r *run) learnFromDeadEnd() bool {
	if r.deadEnds++; r.deadEnds < deadEndsToTidy+int(r.turn)/goalsPerDeadEnd || r.wasTidy && !r.isTidy {
		return false
	}
	r.isTidy, r.wasTidy = !r.wasTidy, true
	return true
}

// learnFromFailure reports whether to begin anew with a goal's kind first. It is given the goals before it in its entry.
func (r *run) learnFromFailure(goal lifted.Literal, earlier []lifted.Literal) bool {
	isOtherKind := func(other lifted.Literal) bool { return !r.excerpt.SameKind(goal, other) }
	if len(r.promoted) < maxPromotedKinds && len(r.lostAfter) == 0 && slices.ContainsFunc(earlier, isOtherKind) {
		r.promoted = append(r.promoted, goal) // those may have used up what it needs
		return true
	}
	return false
}

// learnFromLosses has the goals that a pass has lost go first, in the order of their loss. Under deadlines that comes
// to the earliest first. It reports whether another pass is worth trying.
func (r *run) learnFromLosses(lost []lifted.Literal) bool {
	if r.vainPasses++; len(lost) < cmp.Or(r.fewestLost, math.MaxInt) {
		r.fewestLost, r.vainPasses = len(lost), 0
	}
	if len(lost) == 0 || r.trail.len() == 0 || r.vainPasses > maxVainPasses {
		return false
	}
	r.dateLosses(lost)
	return true
}
