package graphplan

// A culprit is something that a failure within a step can be due to. The first culprits are the
// step's goals, by position. The rest are its decisions, in the order in which they were taken.
type culprit int32

// nobody is the culprit of what is required whatever the goals are.
const nobody culprit = -1

// blame is a set of culprits that cannot all stay as they are.
type blame []uint64

func (b *blame) clear() { *b = (*b)[:0] }

func (b *blame) has(c culprit) bool { return int(c/64) < len(*b) && (*b)[c/64]&(1<<(c%64)) != 0 }

func (b *blame) add(c culprit) {
	if c != nobody {
		b.grow(int(c/64) + 1)
		(*b)[c/64] |= 1 << (c % 64)
	}
}

func (b *blame) remove(c culprit) {
	if b.has(c) {
		(*b)[c/64] &^= 1 << (c % 64)
	}
}

func (b *blame) addAll(other blame) {
	b.grow(len(other))
	for i, word := range other {
		(*b)[i] |= word
	}
}

func (b *blame) grow(words int) {
	for len(*b) < words {
		*b = append(*b, 0)
	}
}
