package packed

// IntHeap is a priority queue of small numbers under small keys, none of them negative: lowest key first, and lowest
// item first within one. An entry is one word, which makes it faster and smaller than a Heap. The zero value is empty.
type IntHeap[T ~int32] struct {
	entries []uint64 // a key above an item
}

// Len returns the number of items.
func (h *IntHeap[T]) Len() int { return len(h.entries) }

// Push adds an item.
func (h *IntHeap[T]) Push(key int, item T) {
	entry := uint64(key)<<32 | uint64(uint32(item))
	h.entries = append(Grow(h.entries, 1), entry)
	entries, i := h.entries, len(h.entries)-1
	for ; i > 0 && entry < entries[(i-1)/2]; i = (i - 1) / 2 {
		entries[i] = entries[(i-1)/2]
	}
	entries[i] = entry
}

// Pop removes and returns the first item of a heap that is not empty.
func (h *IntHeap[T]) Pop() (key int, item T) {
	first, last := h.entries[0], h.entries[len(h.entries)-1]
	entries, i := h.entries[:len(h.entries)-1], 0
	for child := 1; child < len(entries); child = 2*i + 1 {
		if child+1 < len(entries) && entries[child+1] < entries[child] {
			child++
		}
		if entries[child] >= last {
			break
		}
		entries[i], i = entries[child], child
	}
	h.entries[i] = last
	h.entries = entries
	return int(first >> 32), T(uint32(first))
}

// Queue is the priority queue of Dijkstra's algorithm: no key is pushed that is below the last one popped,
// until the queue is Reset. Keys are not negative. Items with that last key skip the heap, and leave in
// the order in which they came.
type Queue[T ~int32] struct {
	key     int32
	current []T
	next    int // in current
	later   IntHeap[T]
}

// Reset empties the queue.
func (q *Queue[T]) Reset() {
	q.key, q.current, q.next, q.later.entries = 0, q.current[:0], 0, q.later.entries[:0]
}

// Push adds an item.
func (q *Queue[T]) Push(key int32, item T) {
	if key == q.key {
		q.current = append(q.current, item)
	} else {
		q.later.Push(int(key), item)
	}
}

// Pop removes an item with the lowest key, unless the queue is empty.
func (q *Queue[T]) Pop() (key int32, item T, ok bool) {
	if q.next < len(q.current) {
		q.next++
		return q.key, q.current[q.next-1], true
	}
	if q.later.Len() == 0 {
		return 0, 0, false
	}
	lowest, item := q.later.Pop()
	q.key, q.current, q.next = int32(lowest), q.current[:0], 0
	return q.key, item, true
}
