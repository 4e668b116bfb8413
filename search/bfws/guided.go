package bfws

import (
	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// guidedSearch orders states by their novelty, then by whether a helpful action led to them, and then by
// the relaxed plan of their parent. Novelty is judged first, so that only novel states cost a relaxed plan.
type guidedSearch struct {
	*searcher
	open  [2 * 3]space.Queue      // for each width, the helpful and the others
	nodes packed.Rows[guidedNode] // by state
}

type guidedNode struct {
	goalsLeft int32
	parent    int32 // the number of its estimate
}

func newGuidedSearch(shared *searcher, goalsLeft int32) *guidedSearch {
	s := &guidedSearch{searcher: shared, nodes: packed.NewRows[guidedNode](1)}
	s.nodes.Append(guidedNode{goalsLeft, heuristic.NoParent})
	return s
}

func (s *guidedSearch) pop() (id ground.StateID, found bool) {
	for i := range s.open {
		if s.open[i].Len() > 0 {
			return s.open[i].Pop(), true
		}
	}
	return 0, false
}

func (s *guidedSearch) expand(id ground.StateID) (goal ground.StateID, found bool) {
	s.space.Visit(id)
	n := s.nodes.At(int(id))[0]
	distance := s.evaluate(s.space.Parent, int(n.parent))
	if distance == heuristic.DeadEnd {
		return 0, false
	}
	s.space.Stats.Expanded++
	// The helpful actions come twice, and lead to known states the second time.
	s.actions = s.guide.AppendPreferred(s.actions[:0], s.space.Parent, true)
	numHelpful := len(s.actions)
	s.actions = s.space.AppendApplicable(s.actions, s.space.Parent)
	s.shuffle(s.actions[numHelpful:])
	work := 3 * s.space.StepWork()
	for i, action := range s.actions {
		if s.meter.Spend(work+s.space.StepWork()) != nil {
			break
		}
		work = 0
		child, isNew := s.space.Step(id, action)
		if !isNew {
			continue
		}
		goalsLeft := n.goalsLeft + s.compareWithParent()
		if goalsLeft == 0 {
			return child, true
		}
		s.nodes.Append(guidedNode{goalsLeft, int32(s.guide.Last())})
		queue := 2 * (s.width(goalsLeft, distance) - 1)
		if i >= numHelpful {
			queue++
		}
		s.open[queue].Push(distance, child)
		work = s.novelty.Work()
	}
	return 0, false
}
