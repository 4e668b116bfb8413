package liftedsearch

import "github.com/cairn-planner/cairn/internal/packed"

// A queue gives out the item with the lowest key, and among those the lowest item, which is the oldest.
// It is a binary heap: keys run to the number of goals, too far for a bucket each.
type queue[T ~int32] struct{ heap []uint64 }

func (q *queue[T]) isEmpty() bool { return len(q.heap) == 0 }

func (q *queue[T]) push(key int, item T) {
	entry, i := uint64(key)<<32|uint64(item), len(q.heap)
	q.heap = append(packed.Grow(q.heap, 1), entry)
	for ; i > 0 && entry < q.heap[(i-1)/2]; i = (i - 1) / 2 {
		q.heap[i] = q.heap[(i-1)/2]
	}
	q.heap[i] = entry
}

func (q *queue[T]) pop() T {
	first, n, i := q.heap[0], len(q.heap)-1, 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && q.heap[child+1] < q.heap[child] {
			child++
		}
		if q.heap[n] <= q.heap[child] {
			break
		}
		q.heap[i] = q.heap[child]
	}
	q.heap[i], q.heap = q.heap[n], q.heap[:n]
	return T(uint32(first))
}
