package lazy

import (
	"github.com/cairn-planner/cairn/agenda/internal/goalgraph"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// A schedule keeps track of the goals that may jump the agenda: those that are ordered, whose predecessors are
// all kept, and that are near. In a blocks world these are the blocks that can go straight to their places.
//
// A goal is looked at again only when an atom in its way is deleted.
type schedule struct {
	*Agenda
	doom
	after goalgraph.Graph

	kept      *kept
	waitsFor  []int32 // by goal: its predecessors that have not been kept
	wasKept   []bool  // by goal
	isOrdered []bool  // by goal

	stale    []goalID                             // to be looked at
	near     [maxDistance + 1][]goalID            // by the number of literals that they needed when last looked at
	watchers packed.Array[lifted.Atom, [2]goalID] // each plus one
}

// maxDistance is the most literals that a goal may need, and jump the agenda.
const maxDistance = 12

const noGoal goalID = -1

func newSchedule(a *Agenda, n *needs, k *kept) *schedule {
	s := &schedule{
		Agenda: a, kept: k, doom: findDoom(n, a.goals), after: a.before.Reversed(),
		waitsFor: make([]int32, len(a.goals)), wasKept: make([]bool, len(a.goals)), isOrdered: make([]bool, len(a.goals)),
	}
	for goal, predecessors := range a.before {
		s.waitsFor[goal] = int32(len(predecessors))
		for _, earlier := range predecessors {
			if !a.ordering.ComesFirst(earlier) {
				s.isOrdered[goal], s.isOrdered[earlier] = true, true
			}
		}
	}
	for goal := range goalID(len(a.goals)) {
		if s.waitsFor[goal] == 0 && s.isOrdered[goal] {
			s.stale = append(s.stale, goal)
		}
	}
	return s
}

func (s *schedule) isDone(goal goalID) bool { return s.kept.has(s.goals[goal]) }

// noteKept frees the goals that have waited for one.
func (s *schedule) noteKept(goal goalID) {
	if s.wasKept[goal] {
		return
	}
	s.wasKept[goal] = true
	for _, later := range s.after[goal] {
		if s.waitsFor[later]--; s.waitsFor[later] == 0 && s.isOrdered[later] {
			s.stale = append(s.stale, later)
		}
	}
}

// noteDeletion wakes the goals that an atom was in the way of.
func (s *schedule) noteDeletion(atom lifted.Atom) {
	if s.isDoomed.Get(atom) {
		s.isDoomed[atom] = false
	}
	for i, watcher := range s.watchers.Get(atom) {
		if watcher != 0 {
			s.stale, s.watchers[atom][i] = append(s.stale, watcher-1), 0
		}
	}
}

// nearest returns the goal that needs least among those that may jump the agenda, or noGoal.
func (s *schedule) nearest() goalID {
	for {
		for len(s.stale) > 0 {
			goal := pop(&s.stale)
			if distance := s.look(goal); distance <= maxDistance {
				s.near[distance] = append(s.near[distance], goal)
			}
		}
		listedAt := 0
		for listedAt <= maxDistance && len(s.near[listedAt]) == 0 {
			listedAt++
		}
		if listedAt > maxDistance {
			return noGoal
		}
		goal := pop(&s.near[listedAt])
		if distance := s.look(goal); distance <= listedAt {
			return goal
		} else if distance <= maxDistance {
			s.near[distance] = append(s.near[distance], goal)
		}
	}
}

// look returns how many literals a goal needs, or more than maxDistance if it has to wait.
func (s *schedule) look(goal goalID) (distance int) {
	const far = maxDistance + 1
	l := s.goals[goal]
	if s.isDone(goal) {
		return far
	}
	if s.state.Holds(l) && s.isDoomed.Get(l.Atom()) {
		s.watch(l.Atom(), goal)
		return far
	}
	if first := s.prerequisite(l); first != noLiteral {
		s.watch(first.Atom(), goal)
		return far
	}
	isNear := s.deeper(l) == noLiteral
	for _, needed := range s.needed {
		if !needed.Value() {
			s.watch(needed.Atom(), goal)
		}
	}
	if !isNear {
		return far
	}
	return len(s.needed)
}

// watch has a goal looked at again when an atom is deleted, unless the atom has enough watchers. One that is in
// the way of many goals would make each step slow. A goal that is not woken still has its turn in the agenda.
func (s *schedule) watch(atom lifted.Atom, goal goalID) {
	slots := s.watchers.At(atom)
	for i, watcher := range slots {
		if watcher == 0 || watcher == goal+1 || s.isDone(watcher-1) {
			slots[i] = goal + 1
			return
		}
	}
}

func pop[T any](stack *[]T) T {
	top := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return top
}
