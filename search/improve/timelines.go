package improve

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// One trial drops at most shortCascade steps, plus its share of sharedCascade. So the work is linear in a long plan,
// and a short one is searched thoroughly.
const shortCascade, sharedCascade = 6, 1 << 18

// dropWork is the work of taking one step out of the timelines, and putting it back.
const dropWork = 32

// timelines links, for each atom, the steps that need or change it. The goal is one more step.
type timelines struct {
	uses      []use   // those of each step in turn, and last those of the initial state
	firstUse  []int32 // by step, and one past the goal
	isDropped []bool  // by step
	longest   int     // the most steps that a trial drops

	dropped, suspects []int32 // of a trial. The earliest dropped step is first, and the earliest suspect last
}

// A use is what one step has to do with one atom.
type use struct {
	previous, next int32 // uses of the same atom, or noUse
	step           int32
	reads, needs   bool // whether it needs a value, and which
	leaves         bool // the value after the step
}

const noUse = -1

// newTimelines takes the literals that each step in turn needs and brings about, and last the goal. When it asks for
// those of a step, the state must have the initial value of each atom that no earlier step has brought about.
func newTimelines(state *lifted.State, steps int, literalsOf func(step int) (needs, results []lifted.Literal)) *timelines {
	t := &timelines{firstUse: make([]int32, 0, steps+2), isDropped: make([]bool, steps), longest: shortCascade + sharedCascade/(1+steps)}
	var latest []int32 // by atom: its last use plus one
	var initial []use
	note := func(l lifted.Literal, reads bool) {
		if missing := int(l.Atom()) + 1 - len(latest); missing > 0 {
			latest = packed.Grow(latest, missing)[:l.Atom()+1]
		}
		step, last := int32(len(t.firstUse)-1), latest[l.Atom()]-1
		if last == noUse || t.uses[last].step != step {
			self := int32(len(t.uses))
			t.uses = append(packed.Grow(t.uses, 1), use{last, noUse, step, reads, l.Value(), false})
			if last == noUse {
				initial = append(packed.Grow(initial, 1), use{next: self, leaves: state.Holds(l.Atom().Literal(true))})
			} else {
				t.uses[last].next = self
			}
			last, latest[l.Atom()] = self, self+1
		}
		t.uses[last].leaves = l.Value()
	}
	for step := range steps + 1 {
		t.firstUse = append(t.firstUse, int32(len(t.uses)))
		needs, results := literalsOf(step)
		for _, l := range needs {
			note(l, true)
		}
		for _, l := range results {
			note(l, false)
		}
	}
	t.firstUse = append(t.firstUse, int32(len(t.uses)))
	for i, start := range initial {
		t.uses[start.next].previous = int32(len(t.uses) + i)
	}
	t.uses = append(t.uses, initial...)
	return t
}

func (t *timelines) usesOf(step int32) []use { return t.uses[t.firstUse[step]:t.firstUse[step+1]] }

func (t *timelines) applies(step int32) bool {
	return !slices.ContainsFunc(t.usesOf(step), func(u use) bool { return u.reads && u.needs != t.uses[u.previous].leaves })
}

// drop takes a step out with those that then no longer apply, if the goal survives and those steps are confirmed.
// Otherwise it puts all back.
func (t *timelines) drop(first int32, confirm func(dropped []int32) bool) bool {
	t.dropped, t.suspects = t.dropped[:0], t.suspects[:0]
	works := t.unlink(first)
	for works && len(t.suspects) > 0 {
		step := t.suspects[len(t.suspects)-1]
		if t.suspects = t.suspects[:len(t.suspects)-1]; !t.applies(step) {
			works = len(t.dropped) < t.longest && t.unlink(step)
		}
	}
	works = works && confirm(t.dropped)
	for _, step := range slices.Backward(t.dropped) {
		if t.isDropped[step] = works; !works {
			t.relink(step)
		}
	}
	return works
}

// unlink takes one step out, and reports whether the goal has survived that.
func (t *timelines) unlink(step int32) (survived bool) {
	t.dropped, survived = append(t.dropped, step), true
	for _, u := range t.usesOf(step) {
		if t.uses[u.previous].next = u.next; u.next == noUse {
			continue
		}
		next := &t.uses[u.next]
		if next.previous = u.previous; !next.reads || next.needs == t.uses[u.previous].leaves {
			continue
		}
		survived = survived && int(next.step) < len(t.isDropped)
		if i, known := slices.BinarySearchFunc(t.suspects, next.step, func(a, b int32) int { return int(b - a) }); !known {
			t.suspects = slices.Insert(t.suspects, i, next.step)
		}
	}
	return survived
}

func (t *timelines) relink(step int32) {
	for self := t.firstUse[step]; self < t.firstUse[step+1]; self++ {
		u := t.uses[self]
		if t.uses[u.previous].next = self; u.next != noUse {
			t.uses[u.next].previous = self
		}
	}
}
