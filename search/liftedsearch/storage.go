package liftedsearch

import (
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
)

type nodeSet = bitset.Growing[nodeID]

// nodeLists has a list for each node. It grows by chunks, so it never needs its memory twice over for a copy.
type nodeLists[T any] struct{ chunks []packed.Lists[T] }

const chunkNodes = 1 << 10

func (l *nodeLists[T]) at(id nodeID) []T { return l.chunks[id/chunkNodes].At(int(id % chunkNodes)) }

// add copies the list of the next node.
func (l *nodeLists[T]) add(list []T) {
	if len(l.chunks) == 0 {
		l.chunks = make([]packed.Lists[T], 1)
	} else if last := &l.chunks[len(l.chunks)-1]; last.Len() == chunkNodes {
		// The next lists will be about as long as the last.
		l.chunks = append(l.chunks, packed.NewLists[T](chunkNodes, len(last.Items())*9/8))
	}
	l.chunks[len(l.chunks)-1].Append(list)
}
