package gbfs

import (
	"sync/atomic"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/guard"
	"github.com/cairn-planner/cairn/pddl/ground"
)

const (
	// A batch takes this much work, about two milliseconds, so that waking the threads pays. It has at least leastBatch states.
	batchWork, leastBatch = 512 << 10, 16
	// It has at most 1/this of the states since one jumped a queue. A search that dives would take one step a batch.
	plateauShare = 2
)

// A batch holds new states whose evaluation has been put off. They are evaluated together, and then opened in the order
// in which they were reached. Nothing that the search sees depends on which thread took which, not even the work.
type batch struct {
	members    []member // those from size on are spare
	size       int
	evaluators []*heuristic.RelaxedPlan // by thread
}

type member struct {
	state     ground.State
	depth     int32
	distance  int
	preferred []ground.Action
}

func (s *searcher) wantsBatch() bool {
	return s.batch != nil && s.open.inOrder >= plateauShare*leastBatch
}

// addToBatch takes the new state in the Child cursor.
func (s *searcher) addToBatch(depth int32) {
	b := s.batch
	if b.size == len(b.members) {
		b.members = append(b.members, member{state: s.Task.Initial()})
	}
	b.members[b.size].state.CopyFrom(s.space.Child)
	b.members[b.size].depth = depth
	if b.size++; b.size >= leastBatch && (b.size*s.guide.Work() >= batchWork || b.size >= s.open.inOrder/plateauShare) {
		s.evaluateBatch()
	}
}

// evaluateBatch reports whether there was one.
func (s *searcher) evaluateBatch() bool {
	b := s.batch
	if b == nil || b.size == 0 {
		return false
	}
	members := b.members[:b.size]
	for len(b.evaluators) < min(s.Threads, len(members)) {
		b.evaluators = append(b.evaluators, s.guide.Relaxed.Twin(s.meter))
	}
	var next atomic.Int32
	err := guard.Parallel(len(b.evaluators), func(thread int) {
		for i := int(next.Add(1)) - 1; i < len(members); i = int(next.Add(1)) - 1 {
			s.assess(&members[i], b.evaluators[thread])
		}
	})
	if err != nil {
		s.meter.Stop(err)
	}
	for _, m := range members {
		s.admit(m)
	}
	b.size = 0
	s.meter.Charge(len(members) * s.guide.Work())
	return true
}

func (s *searcher) assess(m *member, h *heuristic.RelaxedPlan) {
	switch m.distance = h.Evaluate(m.state, s.Goal); {
	case m.distance == heuristic.DeadEnd:
	case s.Helpful:
		m.preferred = h.AppendHelpfulActions(m.preferred[:0], m.state)
	default:
		m.preferred = h.AppendPreferredActions(m.preferred[:0], m.state)
	}
}

func (s *searcher) admit(m member) {
	s.guide.Count(m.distance)
	n := node{depth: m.depth}
	if m.distance != heuristic.DeadEnd {
		n.preferred = s.store(append(s.actions[:0], m.preferred...))
		s.open.add(byDistance, m.distance, ground.StateID(s.nodes.Len()))
	}
	s.nodes.Append(n)
}
