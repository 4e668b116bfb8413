package packed

// Heap is a priority queue with real keys: lowest key first, and oldest first within one. Unlike container/heap,
// it does not box its items. The zero value is empty.
type Heap[T any] struct {
	entries []heapEntry[T]
	serial  uint32
}

type heapEntry[T any] struct {
	key  float64
	tie  uint32
	item T
}

func (e *heapEntry[T]) precedes(other *heapEntry[T]) bool {
	return e.key < other.key || e.key == other.key && e.tie < other.tie
}

// Len returns the number of items.
func (h *Heap[T]) Len() int { return len(h.entries) }

// Clear removes all items and keeps their memory.
func (h *Heap[T]) Clear() { h.entries, h.serial = h.entries[:0], 0 }

// Push adds an item.
func (h *Heap[T]) Push(key float64, item T) {
	e := heapEntry[T]{key, h.serial, item}
	h.serial++
	h.entries = append(h.entries, e)
	entries, i := h.entries, len(h.entries)-1
	for ; i > 0 && e.precedes(&entries[(i-1)/2]); i = (i - 1) / 2 {
		entries[i] = entries[(i-1)/2]
	}
	entries[i] = e
}

// Pop removes and returns the first item of a heap that is not empty.
func (h *Heap[T]) Pop() (key float64, item T) {
	first, last := h.entries[0], h.entries[len(h.entries)-1]
	h.entries = h.entries[:len(h.entries)-1]
	entries, i := h.entries, 0
	for child := 1; child < len(entries); child = 2*i + 1 {
		if child+1 < len(entries) && entries[child+1].precedes(&entries[child]) {
			child++
		}
		if !entries[child].precedes(&last) {
			break
		}
		entries[i], i = entries[child], child
	}
	if len(entries) > 0 {
		entries[i] = last
	}
	return first.key, first.item
}
