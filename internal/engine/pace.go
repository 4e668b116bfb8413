package engine

import (
	"cmp"

	"github.com/cairn-planner/cairn/internal/progress"
)

// A pace turns the work of a strategy into its time in the race. Each sign of progress earns back most of the work
// that it took. So a strategy that gets on keeps the others waiting, and one that is stuck does not.
type pace struct {
	delay  int64   // the time that the others get to themselves
	shares float64 // that it gets at all times; 0 counts as 1
	boost  int64   // how many times as many it gets while it makes progress; 0 counts as progressBoost
	// eager counts any better estimate as progress. Otherwise only the best of all tries does, and only once
	// the first has fallen by a good part: every search begins by getting a little nearer.
	eager        bool
	isUnrewarded bool // progress earns nothing any more

	free, time        int64 // work that will not count, and work that has
	spent, advancedAt int64 // the work by now, and at the last sign of progress

	improvements int64
	first, best  int // estimates
}

// advance notes a sign of progress, and grants some work besides.
func (p *pace) advance(bonus int64) {
	if !p.isUnrewarded && (p.eager || p.best <= p.first-p.first/promisingFall) {
		boost := cmp.Or(p.boost, progressBoost)
		earned := bonus + (p.spent-p.advancedAt)*(boost-1)/boost
		p.free = max(p.free, min(p.free+earned, mostFreeWork))
	}
	p.advancedAt = p.spent
}

// clock returns the time after some work.
func (p *pace) clock(spent int64, now progress.Reading) int64 {
	free := min(spent-p.spent, p.free)
	p.free, p.time, p.spent = p.free-free, p.time+spent-p.spent-free, spent
	if p.eager && now.Entry >= deepAgenda {
		p.boost = agendaBoost
	}
	if now.Best > 0 && p.first == 0 {
		p.first, p.best = now.Best, now.Best
	}
	if now.Improvements > p.improvements && p.eager || now.Best >= 0 && now.Best < p.best {
		p.improvements, p.best = now.Improvements, now.Best
		p.advance(0)
	}
	return int64(float64(p.time) / cmp.Or(p.shares, 1))
}

// subtaskSolved credits a pace with a solved subtask. In a world of many objects, one that takes in most of the task ends
// that: the task does not decompose, and a search of the whole finds a shorter plan sooner.
func (p *pace) subtaskSolved(objects int, shareOfActions float64) {
	if objects >= manyObjects && shareOfActions > 0.5 {
		p.isUnrewarded = true
	}
	p.advance(subtaskAllowance)
}
