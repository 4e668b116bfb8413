package astar

import (
	"container/heap"

	"github.com/cairn-planner/cairn/internal/ticks"
)

// rank orders the open nodes: by the lower bound on a plan through them, and then by the estimate.
type rank struct {
	f ticks.Count
	h int32
}

func (r rank) isBefore(other rank) bool { return r.f.Less(other.f) || r.f == other.f && r.h < other.h }

// openList has a stack of nodes for each rank, since few ranks are shared by many nodes.
type openList struct {
	byRank  map[rank]*bucket
	buckets bucketHeap
	recent  [16]*bucket // spares most look-ups in the map
}

type bucket struct {
	rank
	nodes []nodeID // empty once the bucket has left the list
}

func (o *openList) push(r rank, id nodeID) {
	recent := &o.recent[uint(r.h)%uint(len(o.recent))]
	if b := *recent; b == nil || b.rank != r || len(b.nodes) == 0 {
		if *recent = o.byRank[r]; *recent == nil {
			*recent = &bucket{rank: r}
			o.byRank[r] = *recent
			heap.Push(&o.buckets, *recent)
		}
	}
	(*recent).nodes = append((*recent).nodes, id)
}

func (o *openList) isEmpty() bool { return len(o.buckets) == 0 }

// lowest returns the rank of the next node.
func (o *openList) lowest() rank { return o.buckets[0].rank }

func (o *openList) pop() nodeID {
	b := o.buckets[0]
	id := b.nodes[len(b.nodes)-1]
	if b.nodes = b.nodes[:len(b.nodes)-1]; len(b.nodes) == 0 {
		delete(o.byRank, b.rank)
		heap.Pop(&o.buckets)
	}
	return id
}

type bucketHeap []*bucket

func (h *bucketHeap) Len() int      { return len(*h) }
func (h *bucketHeap) Swap(i, j int) { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *bucketHeap) Push(b any)    { *h = append(*h, b.(*bucket)) }

func (h *bucketHeap) Less(i, j int) bool { return (*h)[i].isBefore((*h)[j].rank) }

func (h *bucketHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
