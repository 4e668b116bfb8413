package packed

// Queue is the priority queue of Dijkstra's algorithm: no key is pushed that is below the last one popped,
// until the queue is Reset. Keys are not negative. Items with that last key skip the heap, and leave in
// the order in which they came.
type Queue[T ~int32] struct {
	key     int32
	current []T
	next    int      // in current
	heap    []uint64 // a key above an item
}

// Reset empties the queue.
func (q *Queue[T]) Reset() { q.key, q.current, q.next, q.heap = 0, q.current[:0], 0, q.heap[:0] }

// Push adds an item.
func (q *Queue[T]) Push(key int32, item T) {
	if key == q.key {
		q.current = append(q.current, item)
		return
	}
	entry := uint64(key)<<32 | uint64(uint32(item))
	q.heap = append(q.heap, entry)
	heap, i := q.heap, len(q.heap)-1
	for ; i > 0 && entry < heap[(i-1)/2]; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = entry
}

// Pop removes an item with the lowest key, unless the queue is empty.
func (q *Queue[T]) Pop() (key int32, item T, ok bool) {
	if q.next < len(q.current) {
		q.next++
		return q.key, q.current[q.next-1], true
	}
	if len(q.heap) == 0 {
		return 0, 0, false
	}
	first, last := q.heap[0], q.heap[len(q.heap)-1]
	heap, i := q.heap[:len(q.heap)-1], 0
	for child := 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child+1] < heap[child] {
			child++
		}
		if heap[child] >= last {
			break
		}
		heap[i], i = heap[child], child
	}
	q.heap[i] = last
	q.key, q.current, q.next, q.heap = int32(first>>32), q.current[:0], 0, heap
	return q.key, T(uint32(first)), true
}
