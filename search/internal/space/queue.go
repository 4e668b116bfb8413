package space

import "github.com/cairn-planner/cairn/pddl/ground"

// Queue is a priority queue of states with small keys: lowest key first, and oldest first within one.
type Queue struct {
	buckets []bucket
	lowest  int // no bucket below it holds a state
	size    int
}

type bucket struct {
	states []ground.StateID
	front  int
}

// Len returns the number of states.
func (q *Queue) Len() int { return q.size }

// Precedes reports whether a key is below all in a queue that is not empty, as far as Front has looked.
func (q *Queue) Precedes(key int) bool { return q.size > 0 && key < q.lowest }

// Push adds a state.
func (q *Queue) Push(key int, id ground.StateID) {
	for key >= len(q.buckets) {
		q.buckets = append(q.buckets, bucket{})
	}
	q.buckets[key].states = append(q.buckets[key].states, id)
	q.lowest = min(q.lowest, key)
	q.size++
}

// Front returns the first state of a queue that is not empty.
func (q *Queue) Front() ground.StateID {
	for len(q.buckets[q.lowest].states) == 0 {
		q.lowest++
	}
	b := &q.buckets[q.lowest]
	return b.states[b.front]
}

// Pop removes and returns the first state of a queue that is not empty.
func (q *Queue) Pop() ground.StateID {
	id := q.Front()
	b := &q.buckets[q.lowest]
	if b.front++; b.front == len(b.states) {
		b.states, b.front = b.states[:0], 0
	}
	q.size--
	return id
}
