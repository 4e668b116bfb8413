package gbfs

import (
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// An estimate has two queues: one for all successors, and next to it one for the preferred.
const (
	byDistance  = 0
	byLandmarks = 2
	byNovelty   = 4
	numQueues   = 5
)

// After so many turns without progress, the type buckets get every typePeriod-th.
const plateauTurns, typePeriod = 1000, 5

// openList takes turns among its queues. Whenever an estimate reaches a new low, the preferred
// queues get extra turns.
type openList struct {
	queues [numQueues]space.Queue
	turns  space.Alternation
	best   [byNovelty]int // plus one

	types     *typeBuckets // may be nil
	fruitless int          // turns since the last progress
	inOrder   int          // states since the last that jumped a queue
}

// add queues a state by an estimate, and reports whether that is the lowest so far.
func (o *openList) add(kind, estimate int, id ground.StateID) (progress bool) {
	if o.inOrder++; o.queues[kind].Precedes(estimate) || o.queues[kind+1].Precedes(estimate) {
		o.inOrder = 0
	}
	o.queues[kind].Push(estimate, id)
	o.queues[kind+1].Push(estimate, id)
	if o.best[kind] != 0 && estimate+1 >= o.best[kind] {
		return false
	}
	o.best[kind], o.fruitless = estimate+1, 0
	o.turns[byDistance+1] -= space.Boost
	o.turns[byLandmarks+1] -= space.Boost
	return true
}

// addNovel queues a state by its novelty and then its estimate.
func (o *openList) addNovel(novelty, estimate int, id ground.StateID) {
	const span = 1 << 10
	if novelty < 3 {
		o.queues[byNovelty].Push((novelty-1)*span+min(estimate, span-1), id)
	}
}

// next returns the queue whose turn it is, or nil if all are empty.
func (o *openList) next() (queue *space.Queue, preferredOnly bool) {
	if o.fruitless++; o.types != nil && o.fruitless > plateauTurns && o.fruitless%typePeriod == 0 {
		return o.types.draw(), false
	}
	chosen := o.turns.Next(func(i int) bool { return o.queues[i].Len() > 0 })
	if chosen < 0 {
		return nil, false
	}
	o.turns[chosen]++
	return &o.queues[chosen], chosen%2 == 1
}
