package liftedsearch

import "github.com/cairn-planner/cairn/search/internal/space"

// width is best-first width search: the most novel states first, and of those the ones with the fewest unmet goals.
type width struct {
	*world
	open    [3]space.Queue // by novelty
	queued  nodeSet
	novelty novelty
}

func newWidth(w *world) *width {
	s := &width{world: w}
	s.queued.insert(root)
	s.open[0].Push(0, root)
	return s
}

func (s *width) advance() (bool, error) {
	for i := range s.open {
		if s.open[i].Len() == 0 {
			continue
		}
		s.visit(s.open[i].Pop())
		s.stats.Evaluated++
		s.gauge.Evaluated(-1)
		s.expand(func(id nodeID) {
			if s.queued.insert(id) {
				unmet := int(s.node(id).unmet)
				rank := s.novelty.of(s.world, unmet, s.changes, s.atoms)
				s.open[rank].Push(unmet, id)
			}
		})
		return true, nil
	}
	return false, nil
}
