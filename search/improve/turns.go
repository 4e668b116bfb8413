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
	// Each turn in a row that saves nothing makes a method's work count for this factor more, up to maxPenalty.
	penaltyGrowth, maxPenalty = 1.15, 16
)

// An account is a method with the work that it has been charged.
type account struct {
	method
	price   float64 // what a unit of its work counts as; it is lowest for those that pay most often
	turn    int64   // the work of its next turn
	penalty float64
	charged float64
}

// newAccounts has the methods first that may end the work with a proof.
func newAccounts(im *improver, withNeighbourhood bool) (accounts []*account) {
	effects := int64(im.task.NumEffects())
	turn := firstTurn + firstTurnPerEffect*effects
	dive := min(max(turn, diveWork*effects*int64(len(im.plan))), longestTurn)
	add := func(m method, price float64, turn int64) {
		accounts = append(accounts, &account{method: m, price: price, turn: turn, penalty: 1})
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
	return accounts
}

// nextAccount returns the account that will have been charged least after its turn.
func nextAccount(accounts []*account) *account {
	end := func(a *account) float64 { return a.charged + float64(a.turn)*a.price }
	return slices.MinFunc(accounts, func(a, b *account) int { return cmp.Compare(end(a), end(b)) })
}

func (a *account) charge(gain float64, work int64) {
	if gain > 0 {
		a.charged, a.penalty = a.charged+float64(max(work, firstTurn))*a.price/successDiscount, 1
		return
	}
	a.charged += float64(max(work, a.turn/4)) * a.price * a.penalty
	if a.penalty = min(a.penalty*penaltyGrowth, maxPenalty); work >= a.turn/2 {
		a.turn = min(a.turn+a.turn/turnGrowth, longestTurn)
	}
}
