package liftedsearch

import (
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// width is best-first width search (Corrêa and Seipp, 2022): the most novel states first, and of those the ones
// with the fewest unmet goals. It does not keep states that are not novel, so it is small, and may give up.
type width struct {
	expander
	open    [notNovel]queue[nodeID] // by rank
	queued  nodeSet
	novelty novelty
}

func newWidth(w *world) *width {
	s := &width{expander: newExpander(w), novelty: newNovelty(w.meter, pairBits)}
	s.queued.insert(root)
	s.open[newAtom].push(0, root)
	return s
}

func (s *width) advance() status {
	open := &s.open[newAtom]
	if open.isEmpty() {
		open = &s.open[newPair]
	}
	if open.isEmpty() {
		return gaveUp
	}
	if s.visit(open.pop()); s.isLookalike() {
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
		if id := s.child(step, changes); unmet > 0 && s.queued.insert(id) {
			s.open[rank].push(unmet, id)
		}
	})
	if !complete {
		open.push(s.unmet(s.current), s.current)
	}
	return running
}
