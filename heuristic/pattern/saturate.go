package pattern

import (
	"math"
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
)

const (
	// These keep sums from overflowing. Lowering a cost or a distance keeps an estimate admissible.
	maxCost, maxDistance = 1 << 28, 1 << 30
	// unneeded is what a projection needs of a label that has no transition.
	unneeded = -maxCost
)

// saturator splits the costs of the actions among projections (Seipp, Keller and Helmert, 2020). Each takes just
// what it needs to keep its distances, which is negative for an action that only leads away from its goals.
type saturator struct {
	remaining []int32 // by action

	// These are of the projection that was measured last.
	costs, needs []int32 // by label
	distances    []int32 // by state
	toGoal       []step  // by state: the first step of a cheapest way

	queue packed.Queue[abstractState]
	work  int
}

type step struct {
	to    abstractState // dead at a goal
	label label
}

// measure finds a projection's distances to its goals under the remaining costs.
func (s *saturator) measure(p *projection) {
	s.costs = s.costs[:0]
	for l := range p.actions.Len() {
		cost := int32(maxCost)
		for _, a := range p.actions.At(l) {
			cost = min(cost, s.remaining[a])
		}
		s.costs = append(s.costs, cost)
	}
	s.distances, s.toGoal = filled(s.distances, p.incoming.Len(), math.MaxInt32), filled(s.toGoal, p.incoming.Len(), step{to: dead})
	distances, costs := s.distances, s.costs
	s.queue.Reset()
	for _, goal := range p.goals {
		distances[goal] = 0
		s.queue.Push(0, goal)
	}
	for distance, to, ok := s.queue.Pop(); ok; distance, to, ok = s.queue.Pop() {
		if distance > distances[to] {
			continue
		}
		for _, arc := range p.incoming.At(int(to)) {
			if d := min(distance+costs[arc.label], maxDistance); d < distances[arc.from] {
				distances[arc.from], s.toGoal[arc.from] = d, step{to, arc.label}
				s.queue.Push(d, arc.from)
			}
		}
	}
	s.work += 20 + p.size() + 10*len(distances)
}

// findNeeds caps the distances, and finds the least cost of each label that keeps them.
func (s *saturator) findNeeds(p *projection, ceiling int32) {
	distances := s.distances
	for i, d := range distances {
		distances[i] = min(d, ceiling)
	}
	s.needs = filled(s.needs, len(p.loops), unneeded)
	for l, loops := range p.loops {
		if loops {
			s.needs[l] = 0
		}
	}
	for to, distance := range distances {
		for _, arc := range p.incoming.At(to) {
			s.needs[arc.label] = max(s.needs[arc.label], distances[arc.from]-distance)
		}
	}
	s.work += p.size()
}

// take adds the distances, up to a ceiling, to a table that may be nil, and takes the costs that they need.
func (s *saturator) take(p *projection, ceiling int32, table []int32) []int32 {
	if ceiling == 0 || slices.Max(s.distances) == 0 {
		return table
	}
	s.findNeeds(p, ceiling)
	for l, need := range s.needs {
		for _, a := range p.actions.At(l) {
			s.remaining[a] = min(s.remaining[a]-need, maxCost)
		}
	}
	if table == nil {
		return slices.Clone(s.distances)
	}
	for i, d := range s.distances {
		table[i] += min(d, maxDistance-table[i])
	}
	return table
}

func filled[T any](buffer []T, n int, item T) []T {
	buffer = slices.Grow(buffer[:0], n)[:n]
	for i := range buffer {
		buffer[i] = item
	}
	return buffer
}
