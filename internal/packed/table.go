package packed

import (
	"math"
	"runtime"
)

// Table numbers distinct tuples of one width from 0, in the order of their insertion. It hashes
// while the tuples are sparse, and addresses them directly once they fill enough of their space.
type Table[T ~int32] struct {
	width, radix int
	space        int // radix to the power of width, or MaxInt if that is out of reach

	values []T
	count  int
	slots  []int32 // a tuple's number plus one; 0 is empty
	direct bool
}

// NewTable returns an empty table for tuples of the given width, with values below radix.
func NewTable[T ~int32](width, radix int) Table[T] {
	space := 1
	for range width {
		if space *= radix; space > math.MaxInt32 {
			space = math.MaxInt
			break
		}
	}
	return Table[T]{width: width, radix: radix, space: space}
}

// Len returns the number of tuples.
func (t *Table[T]) Len() int { return t.count }

// At returns a tuple by its number.
func (t *Table[T]) At(i int) []T { return t.values[i*t.width : (i+1)*t.width] }

// Find returns the number of a tuple, or -1.
func (t *Table[T]) Find(tuple []T) int {
	if t.slots == nil {
		return -1
	}
	return int(*t.slot(tuple)) - 1
}

// Direct returns, once the table addresses its tuples directly, their numbers plus one by address, and
// otherwise nil. A tuple's address is its values read as digits of the radix.
func (t *Table[T]) Direct() (numbers []int32, radix int) {
	if !t.direct {
		return nil, 0
	}
	return t.slots, t.radix
}

// Insert adds a tuple unless it is there already, and returns its number.
func (t *Table[T]) Insert(tuple []T) (i int, isNew bool) {
	if !t.direct && 2*t.count >= len(t.slots) {
		t.grow()
	}
	slot := t.slot(tuple)
	if *slot != 0 {
		return int(*slot) - 1, false
	}
	t.Push(tuple)
	*slot = int32(t.count)
	return t.count - 1, true
}

// Push adds a tuple that is known to be new. It is for tables that never see Find or Insert.
func (t *Table[T]) Push(tuple []T) {
	t.values = AppendShort(t.values, tuple)
	t.count++
}

// Pop takes back the last Insert.
func (t *Table[T]) Pop() {
	t.count--
	*t.slot(t.At(t.count)) = 0 // no probe passes it, since it was filled last
	t.values = t.values[:t.count*t.width]
}

// slot returns the slot that holds a tuple, or the empty one where it belongs.
func (t *Table[T]) slot(tuple []T) *int32 {
	if t.direct {
		address := 0
		for _, value := range tuple {
			address = address*t.radix + int(value)
		}
		return &t.slots[address]
	}
	mask := uint64(len(t.slots) - 1)
probe:
	for i := hashOf(tuple) & mask; ; i = (i + 1) & mask {
		if t.slots[i] != 0 {
			for j, value := range t.At(int(t.slots[i]) - 1) {
				if value != tuple[j] {
					continue probe
				}
			}
		}
		return &t.slots[i]
	}
}

func (t *Table[T]) grow() {
	size := max(16, 4*len(t.slots))
	if t.direct = t.space <= 16*size; t.direct {
		size = t.space
	}
	t.slots = make([]int32, size)
	for i := range t.count {
		*t.slot(t.At(i)) = int32(i + 1)
	}
}

// AppendShort appends a few items, for which a loop beats a call to memmove. It grows as Grow does.
func AppendShort[T any](items, more []T) []T {
	start := len(items)
	items = Grow(items, len(more))[:start+len(more)]
	room := items[start:]
	for i := range room {
		room[i] = more[i]
	}
	return items
}

// Grow makes room for n more items. It doubles, where append adds only a quarter to a long slice
// and so copies it many more times.
func Grow[T any](items []T, n int) []T {
	if len(items)+n <= cap(items) {
		return items
	}
	return double(items, n)
}

// double copies in pieces. A copy cannot be interrupted, so a collector that stops the world waits for its end,
// and whoever watches the memory limit waits with it.
func double[T any](items []T, n int) []T {
	const piece = 1 << 14
	grown := make([]T, 0, 2*len(items)+n)
	for ; len(items) > piece; items = items[piece:] {
		grown = append(grown, items[:piece]...)
		runtime.Gosched()
	}
	return append(grown, items...)
}
