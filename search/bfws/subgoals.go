package bfws

import (
	"math/bits"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// subgoalSearch orders states by their novelty, and then by the goals left. It builds a relaxed plan only
// where that number has just fallen, so it visits far more states a second than a search that estimates each.
type subgoalSearch struct {
	*searcher

	// Two open lists take turns. Each is a row of queues, which order states by the goals left.
	byWidth  [3]space.Queue
	byRarity [32]space.Queue
	turns    int

	nodes    packed.Rows[node] // by state
	subgoals packed.Lists[ground.Fact]
	isAhead  bitset.Set // the subgoals ahead of the state being expanded

	facts   []ground.Fact
	effects []ground.Effect
}

// node describes the progress of a state. Its subgoals are the facts that the last relaxed plan on its
// path adds. States are novel, or not, among those with as many goals left and subgoals passed.
type node struct {
	goalsLeft int32
	passed    int32
	ahead     int32 // the list of the subgoals that the parent had not passed, or replan
	closed    bool
}

const replan = -1

func newSubgoalSearch(shared *searcher, goalsLeft int32) *subgoalSearch {
	s := &subgoalSearch{searcher: shared, nodes: packed.NewRows[node](1), isAhead: bitset.New(shared.Task.NumFacts())}
	s.nodes.Append(node{goalsLeft: goalsLeft, ahead: replan})
	return s
}

// pop closes and returns the next state. Either list alone holds all open states.
func (s *subgoalSearch) pop() (id ground.StateID, found bool) {
	queues := s.byWidth[:]
	if s.turns++; s.turns%2 == 0 {
		queues = s.byRarity[:]
	}
	for i := range queues {
		for queues[i].Len() > 0 {
			id = queues[i].Pop()
			if n := &s.nodes.At(int(id))[0]; !n.closed {
				n.closed = true
				return id, true
			}
		}
	}
	return 0, false
}

func (s *subgoalSearch) expand(id ground.StateID) (goal ground.StateID, found bool) {
	s.space.Visit(id)
	parent := s.nodes.At(int(id))[0]
	if parent.ahead = s.subgoalsAhead(parent); parent.ahead == replan {
		return 0, false
	}
	ahead := s.subgoals.At(int(parent.ahead))
	for _, f := range ahead {
		s.isAhead.Add(int(f))
	}
	s.space.Stats.Expanded++
	s.actions = s.space.AppendApplicable(s.actions[:0], s.space.Parent)
	s.shuffle(s.actions)
	work := 3*s.space.StepWork() + 2*len(ahead)
	for _, action := range s.actions {
		if s.meter.Spend(work+s.space.StepWork()) != nil {
			break
		}
		work = 0
		if child, isNew := s.space.Step(id, action); isNew {
			if s.open(child, parent).goalsLeft == 0 {
				return child, true
			}
			work = s.novelty.Work()
		}
	}
	for _, f := range ahead {
		s.isAhead.Remove(int(f))
	}
	return 0, false
}

// open queues the new state in the Child cursor.
func (s *subgoalSearch) open(id ground.StateID, parent node) node {
	n := node{goalsLeft: parent.goalsLeft + s.compareWithParent(), passed: parent.passed, ahead: parent.ahead}
	for _, f := range s.changes {
		if s.isAhead.Has(int(f)) {
			n.passed++
		}
	}
	if n.goalsLeft < parent.goalsLeft {
		n.passed, n.ahead = 0, replan
	}
	s.nodes.Append(n)
	s.byWidth[s.width(n.goalsLeft, int(n.passed))-1].Push(int(n.goalsLeft), id)
	s.byRarity[coarse(s.novelty.Rarity())].Push(int(n.goalsLeft), id)
	return n
}

// coarse tells small counts apart exactly, and large ones by their magnitude.
func coarse(count int) int { return min(count, 12+bits.Len(uint(count))) }

// subgoalsAhead returns the list for the state in the Parent cursor, or replan for a dead end.
func (s *subgoalSearch) subgoalsAhead(n node) int32 {
	state := s.space.Parent
	s.facts = s.facts[:0]
	if n.ahead != replan {
		before := s.subgoals.At(int(n.ahead))
		for _, f := range before {
			if !state.Holds(f) {
				s.facts = append(s.facts, f)
			}
		}
		if len(s.facts) == len(before) {
			return n.ahead
		}
	} else if !s.planFrom(state) {
		return replan
	}
	s.subgoals.Append(s.facts)
	return int32(s.subgoals.Len() - 1)
}

// planFrom collects the new facts of a relaxed plan, and reports whether there is one.
func (s *subgoalSearch) planFrom(state ground.State) bool {
	distance := s.evaluate(state, heuristic.NoParent)
	s.effects = s.guide.Relaxed.AppendEffects(s.effects[:0])
	for _, e := range s.effects {
		for _, f := range s.Task.Add(e) {
			if !state.Holds(f) && s.isAhead.Insert(int(f)) {
				s.facts = append(s.facts, f)
			}
		}
	}
	return distance != heuristic.DeadEnd
}
