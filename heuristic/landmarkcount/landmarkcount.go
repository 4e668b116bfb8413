// Package landmarkcount is LAMA's heuristic (Richter and Westphal, 2010): the number of landmarks that
// the path to a state has not reached, or that must be reached again.
package landmarkcount

import (
	"context"

	"github.com/cairn-planner/cairn/analysis/landmark"
	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Estimator is a heuristic.Estimator. The zero value is ready to start.
type Estimator struct {
	landmarks []landmark.Landmark // the goals come first
	numGoals  int
	placeOf   []int32 // by fact: its place among the landmarks, plus one

	history packed.Rows[uint64] // by estimate: the landmarks that its path has reached
	passed  bitset.Set          // those on the way to the next state
	again   bitset.Set
}

// Start finds the landmarks.
func (h *Estimator) Start(ctx context.Context, task *ground.Task, start ground.State, goal []ground.Fact) error {
	landmarks, err := landmark.Find(limit.From(ctx), task, start, goal)
	passed := bitset.New(len(landmarks))
	*h = Estimator{
		landmarks: landmarks, numGoals: len(goal),
		history: packed.NewRows[uint64](len(passed)), passed: passed, again: bitset.New(len(landmarks)),
		placeOf: make([]int32, task.NumFacts()),
	}
	for i := range landmarks {
		h.placeOf[landmarks[i].Fact()] = int32(i) + 1
	}
	return err
}

// Pass notes a state that lies between the next one to be estimated and its parent.
func (h *Estimator) Pass(state ground.State) {
	for i := range h.landmarks {
		if state.Holds(h.landmarks[i].Fact()) {
			h.passed.Add(i)
		}
	}
}

// PassAmong is Pass for a state that differs from the one before it only among some facts.
func (h *Estimator) PassAmong(state ground.State, facts []ground.Fact) {
	for _, f := range facts {
		if h.placeOf[f] > 0 && state.Holds(f) {
			h.passed.Add(int(h.placeOf[f] - 1))
		}
	}
}

// TurnBack forgets the states passed since the last estimate.
func (h *Estimator) TurnBack() { clear(h.passed) }

// Estimate counts the landmarks that are still ahead.
func (h *Estimator) Estimate(state ground.State, parent int) int {
	if h.Pass(state); parent != heuristic.NoParent {
		h.passed.Or(h.history.At(parent))
	}
	h.history.Append(h.passed...)
	clear(h.again)
	for i := range h.landmarks {
		ahead := &h.landmarks[i]
		if h.passed.Has(i) {
			if i < h.numGoals && !state.Holds(ahead.Fact()) {
				h.again.Add(i)
			}
			continue
		}
		h.again.Add(i)
		for _, need := range ahead.Needs() {
			if !state.Holds(h.landmarks[need].Fact()) {
				h.again.Add(need)
			}
		}
		for _, goal := range ahead.Undoes() {
			h.again.Add(goal)
		}
	}
	h.TurnBack()
	return h.again.Count()
}

// Work returns about how many steps of an inner loop one estimate takes.
func (h *Estimator) Work() int { return 3 * len(h.landmarks) }
