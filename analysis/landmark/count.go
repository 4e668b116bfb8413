package landmark

import (
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Count is LAMA's heuristic (Richter and Westphal, 2010): the number of landmarks that the
// path to a state has not reached, or that must be reached again.
type Count struct {
	landmarks []Landmark
	numGoals  int

	history packed.Rows[uint64] // by state: the landmarks that its path has reached
	path    bitset.Set          // the same for the path being extended
	again   bitset.Set
}

// NewCount returns an evaluator for one search. The first numGoals landmarks are the goals.
func NewCount(landmarks []Landmark, numGoals int) *Count {
	path := bitset.New(len(landmarks))
	return &Count{
		landmarks: landmarks, numGoals: numGoals,
		history: packed.NewRows[uint64](len(path)), path: path, again: bitset.New(len(landmarks)),
	}
}

// Resume takes up the path to a state that has been recorded.
func (h *Count) Resume(id ground.StateID) { copy(h.path, h.history.At(int(id))) }

// Pass extends the path through a state.
func (h *Count) Pass(state ground.State) {
	for i := range h.landmarks {
		if state.Holds(h.landmarks[i].Fact) {
			h.path.Add(i)
		}
	}
}

// Record ends the path at the next state in the order of their numbers, and returns its estimate.
func (h *Count) Record(state ground.State) int {
	h.Pass(state)
	h.history.Append(h.path...)
	clear(h.again)
	for i := range h.landmarks {
		landmark := &h.landmarks[i]
		if h.path.Has(i) {
			if i < h.numGoals && !state.Holds(landmark.Fact) {
				h.again.Add(i)
			}
			continue
		}
		h.again.Add(i)
		for _, need := range landmark.Needs {
			if !state.Holds(h.landmarks[need].Fact) {
				h.again.Add(need)
			}
		}
		for _, goal := range landmark.Undoes {
			h.again.Add(goal)
		}
	}
	return h.again.Count()
}

// Work returns about how many steps of an inner loop one Record takes.
func (h *Count) Work() int { return 3 * len(h.landmarks) }
