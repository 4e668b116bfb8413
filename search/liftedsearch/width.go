package liftedsearch

import (
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// width is best-first width search (Corrêa and Seipp, 2022): the most novel states first, and of those the ones
// with the fewest unmet goals. It does not keep states that are not novel, so it is small, and may give up.
type width struct {
	expander
	open    [notNovel]packed.IntHeap[nodeID] // by rank
	queued  nodeSet
	novelty novelty
}

func newWidth(w *world) *width {
	s := &width{expander: newExpander(w), novelty: newNovelty(w.meter, pairBits)}
	s.queued.Insert(root)
	s.open[newAtom].Push(0, root)
	return s
}

func (s *width) advance() status {
	open := &s.open[newAtom]
	if open.Len() == 0 {
		open = &s.open[newPair]
	}
	if open.Len() == 0 {
		return gaveUp
	}
	_, next := open.Pop()
	if s.visit(next); s.isSymmetricDuplicate() {
		return running
	}
	s.countState()
	others := s.gainedFluents()
	complete := s.expand(func(step lifted.Step, changes []lifted.Literal) {
		unmet := s.unmetAfter(changes)
		rank := s.novelty.rank(unmet, changes, others)
		if rank == notNovel && unmet > 0 {
			return
		}
		if id := s.child(step, changes); rank != notNovel && s.queued.Insert(id) {
			s.open[rank].Push(unmet, id)
		}
	})
	if !complete {
		open.Push(s.unmet(s.current), s.current)
	}
	return running
}
