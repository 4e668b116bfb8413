package graphplan

import "github.com/cairn-planner/cairn/internal/bitset"

// A culprit is something that a failure within a step can be due to. The first culprits are the
// step's goals, by position. The rest are its decisions, in the order in which they were taken.
type culprit int32

// nobody is the culprit of what is required whatever the goals are.
const nobody culprit = -1

// blame is a set of culprits that cannot all stay as they are.
type blame struct{ bitset.Growing[culprit] }

func (b *blame) add(c culprit) {
	if c != nobody {
		b.Insert(c)
	}
}
