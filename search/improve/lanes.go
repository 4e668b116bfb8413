package improve

import (
	"cmp"
	"slices"
)

const (
	// The work of a method's first turn: so much, and so much for each effect of the task.
	firstTurn, firstTurnPerEffect = 2 << 20, 100
	// A search of the whole task needs at least this for each effect and each step of the plan.
	diveWork = 4
	// A turn that is mostly used and saves nothing is followed by one that is 1/this longer, up to longestTurn.
	turnGrowth, longestTurn = 2, 4 << 30
	// A turn that saves something counts as 1/this of its work.
	successDiscount = 8
	// Each turn in a row that saves nothing makes a method's work count for this factor more, up to mostFatigue.
	fatigueGrowth, mostFatigue = 1.15, 16
)

// A lane is a method with its account.
type lane struct {
	method
	price   float64 // what a unit of its work counts as; it is lowest for those that pay most often
	turn    int64   // the work of its next turn
	fatigue float64
	charged float64
}

// newLanes has the methods first that may end the work with a proof.
func newLanes(im *improver, withNeighbourhood bool) (lanes []*lane) {
	effects := int64(im.task.NumEffects())
	turn := firstTurn + firstTurnPerEffect*effects
	dive := min(max(turn, diveWork*effects*int64(len(im.plan))), longestTurn)
	add := func(m method, price float64, turn int64) {
		lanes = append(lanes, &lane{method: m, price: price, turn: turn, fatigue: 1})
	}
	if im.prover != nil {
		add((*improver).prove, 2, turn)
	}
	if withNeighbourhood {
		add((*improver).searchNeighbourhood, 1.5, turn)
	}
	add((*improver).searchAfresh, 1, dive)
	add((*improver).annealTrips, 2, turn)
	add((*improver).replaceNearby, 1, turn)
	add((*improver).replaceFreely, 1.5, turn)
	add((*improver).startOver, 2, dive)
	return lanes
}

// nextLane returns the lane that will have been charged least after its turn.
func nextLane(lanes []*lane) *lane {
	end := func(l *lane) float64 { return l.charged + float64(l.turn)*l.price }
	return slices.MinFunc(lanes, func(a, b *lane) int { return cmp.Compare(end(a), end(b)) })
}

func (l *lane) charge(gain float64, work int64) {
	if gain > 0 {
		l.charged, l.fatigue = l.charged+float64(max(work, firstTurn))*l.price/successDiscount, 1
		return
	}
	l.charged += float64(max(work, l.turn/4)) * l.price * l.fatigue
	if l.fatigue = min(l.fatigue*fatigueGrowth, mostFatigue); work >= l.turn/2 {
		l.turn = min(l.turn+l.turn/turnGrowth, longestTurn)
	}
}
