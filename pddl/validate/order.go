package validate

import "slices"

// partialOrder collects the predecessors of one step after another. Dropping all that follow from others
// would take quadratic time, so it drops those that a short summary of each step's ancestors shows.
type partialOrder struct {
	before    [][]int32
	ancestors []ancestry
	followed  []bool // by step: a later one comes after it
	barrier   int32  // the last step that is ordered with all others, or -1

	pending []int32 // of the current step
	storage []int32
}

// ancestry is some of the steps that a step comes after.
type ancestry struct {
	prefix int32  // all steps below this
	recent uint64 // bit d: the step d+1 places back
}

func (a ancestry) has(earlier, step int32) bool {
	return earlier < a.prefix || a.recent>>(step-earlier-1)&1 != 0
}

func newPartialOrder(steps int) *partialOrder {
	return &partialOrder{
		before: make([][]int32, 0, steps), ancestors: make([]ancestry, 0, steps), followed: make([]bool, steps), barrier: -1,
	}
}

// follow puts the current step after another. It ignores -1 and the step itself.
func (o *partialOrder) follow(earlier int32) {
	if earlier >= 0 && int(earlier) < len(o.before) {
		o.pending = append(o.pending, earlier)
	}
}

// finishStep goes on to the next step. A barrier comes after all earlier steps and before all later ones.
func (o *partialOrder) finishStep(isBarrier bool) {
	step := int32(len(o.before))
	o.follow(o.barrier)
	if isBarrier {
		for earlier := o.barrier + 1; earlier < step; earlier++ {
			if !o.followed[earlier] {
				o.follow(earlier)
			}
		}
		o.barrier = step
	}

	var known ancestry
	start := len(o.storage)
	slices.Sort(o.pending)
	for _, earlier := range slices.Backward(slices.Compact(o.pending)) {
		if !known.has(earlier, step) {
			o.storage, o.followed[earlier] = append(o.storage, earlier), true
			known.prefix = max(known.prefix, o.ancestors[earlier].prefix)
			known.recent |= (o.ancestors[earlier].recent<<1 | 1) << (step - earlier - 1)
		}
	}
	if isBarrier {
		known.prefix = step
	}
	for known.prefix < step && known.has(known.prefix, step) {
		known.prefix++
	}
	slices.Reverse(o.storage[start:])
	o.before, o.ancestors, o.pending = append(o.before, o.storage[start:]), append(o.ancestors, known), o.pending[:0]
}
