package astar

import "github.com/cairn-planner/cairn/internal/packed"

// rank orders the open nodes: by the lower bound on a plan through them, and then by the estimate.
type rank struct {
	f float64
	h int32
}

func (r rank) isBefore(other rank) bool { return r.f < other.f || r.f == other.f && r.h < other.h }

// openList has a stack of nodes for each rank, since few ranks are shared by many nodes.
type openList struct {
	byRank  map[rank]*bucket
	buckets packed.Heap[*bucket]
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
			o.buckets.PushWithTie(r.f, uint32(r.h), *recent)
		}
	}
	(*recent).nodes = append((*recent).nodes, id)
}

func (o *openList) isEmpty() bool { return o.buckets.Len() == 0 }

// lowest returns the rank of the next node.
func (o *openList) lowest() rank { return o.buckets.First().rank }

func (o *openList) pop() nodeID {
	b := o.buckets.First()
	id := b.nodes[len(b.nodes)-1]
	if b.nodes = b.nodes[:len(b.nodes)-1]; len(b.nodes) == 0 {
		delete(o.byRank, b.rank)
		o.buckets.Pop()
	}
	return id
}
