// Package liftedorder is ≤h (Koehler and Hoffmann, 2000, Section 3.2) on the action schemas. It lists no
// actions, and tests only the pairs of goals that have an atom in common.
//
// A variable with many possible values stands for an object that plays no other part. That can only make a
// goal look more achievable, so an ordering that depends on all of many values is missed.
package liftedorder

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// An Ordering knows goals by their places in a list. It is not safe for concurrent use.
//
// Each goal gets a witness: the literals that were looked at to find it possibly achievable when nothing is
// kept. It needs another test only if one of those is kept or false.
type Ordering struct {
	reducedActions
	goals []lifted.Literal

	watchers  packed.Lists[int32] // by literal: the goals whose witness has it
	hopeless  []int32             // the goals without a witness, which come before all others
	isFirst   []bool              // by goal: it is one of those
	suspected []int32             // by goal: the last call of Before that tested it
	calls     int32
	testsLeft int
}

const (
	// Goals that share a literal with many others are tested against them only while this budget lasts.
	// Otherwise the time would be quadratic.
	manyWatchers, testsPerGoal, extraTests = 16, 16, 1 << 20
	// maxListedPairs bounds the orderings that are listed for the goals without a witness.
	maxListedPairs = 1 << 14
)

// New returns the ordering of some different goals. The state must be the initial one whenever it is asked.
func New(meter *limit.Meter, state *lifted.State, goals []lifted.Literal) (*Ordering, error) {
	o := &Ordering{
		reducedActions: reducedActions{state: state, meter: meter}, goals: goals,
		isFirst: make([]bool, len(goals)), suspected: make([]int32, len(goals)), testsLeft: testsPerGoal*len(goals) + extraTests,
	}
	var mentioned []lifted.Literal
	var owners []int32
	for i, goal := range goals {
		o.mentioned, o.recording = o.mentioned[:0], true
		if o.isFirst[i] = !o.possiblyAchievable(goal); o.isFirst[i] {
			o.hopeless = append(o.hopeless, int32(i))
			continue
		}
		slices.Sort(o.mentioned)
		for _, l := range slices.Compact(o.mentioned) {
			mentioned, owners = append(packed.Grow(mentioned, 1), l), append(packed.Grow(owners, 1), int32(i))
		}
	}
	o.recording, o.watchers = false, packed.Bucket(owners, mentioned, 2*state.NumAtoms())
	return o, meter.Err()
}

// ComesFirst reports whether a goal is not possibly achievable even when nothing is kept. That puts it before
// all others, whatever they are. Typically it uses up something that is never made.
func (o *Ordering) ComesFirst(goal int32) bool { return o.isFirst[goal] }

// Before returns the other goals that cannot be achieved while some are kept. Where very many come first, it
// lists only enough of them for the transitive closure to be the same.
func (o *Ordering) Before(kept []int32) (before []int32, err error) {
	o.keep(kept)
	o.calls++
	for _, goal := range kept {
		o.suspected[goal] = o.calls
	}
	for _, l := range o.marked {
		if int(l) >= o.watchers.Len() || o.marks[l] == 0 {
			continue
		}
		suspects := o.watchers.At(int(l))
		if len(suspects) > max(manyWatchers, o.testsLeft) {
			continue
		}
		o.testsLeft -= len(suspects)
		for _, goal := range suspects {
			if o.suspected[goal] != o.calls && !o.possiblyAchievable(o.goals[goal]) {
				before = append(before, goal)
			}
			o.suspected[goal] = o.calls
		}
	}
	first := o.hopeless
	if len(first)*len(o.goals) > maxListedPairs && o.suspected[first[0]] != o.calls {
		first = first[:1]
	}
	for _, goal := range first {
		if o.suspected[goal] != o.calls {
			before = append(before, goal)
		}
	}
	return before, o.meter.Spend(20 + len(first))
}

// keep sets up the false set and the reduced action set for some goals.
func (o *Ordering) keep(kept []int32) {
	o.reset()
	for _, goal := range kept {
		o.mark(o.goals[goal], isKept)
		for _, l := range o.alwaysDeletedWith(o.goals[goal]) {
			o.mark(l, isFalse) // Equation 4
		}
	}
	// The fixpoint reduction of Figure 1.
	for shrunk := true; shrunk && o.meter.Err() == nil; {
		shrunk = false
		for _, l := range o.marked {
			if o.marks[l]&isFalse != 0 && o.possiblyAchievable(l) {
				o.marks[l], shrunk = o.marks[l]&^isFalse, true
			}
		}
	}
}
