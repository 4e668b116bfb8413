package liftedsearch

import (
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
)

// A nodeSet grows as needed.
type nodeSet struct{ members bitset.Set }

func (s *nodeSet) has(id nodeID) bool { return int(id) < 64*len(s.members) && s.members.Has(int(id)) }

// insert adds a node and reports whether it is new.
func (s *nodeSet) insert(id nodeID) bool {
	for int(id) >= 64*len(s.members) {
		s.members = append(s.members, 0)
	}
	return s.members.Insert(int(id))
}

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
