// Package liftedsearch searches forward without grounding: successors come from joins on the state.
package liftedsearch

import (
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// Result is the answer of a search.
type Result struct {
	Outcome search.Outcome
	Plan    []lifted.Step
	Stats   search.Stats
}

// Search plans from the initial state to the goal. It is complete, and fails only with the meter's error.
// The statistics count even then.
func Search(meter *limit.Meter, gauge *progress.Gauge, task *lifted.Task, seed uint64) (result Result, err error) {
	state, err := task.NewState(meter)
	if err != nil {
		return result, err
	}
	t, generator := newTree(meter, state), state.NewGenerator()
	var open space.Queue
	var changes []lifted.Literal
	for open.Push(0, root); open.Len() > 0 && meter.Err() == nil; {
		t.visit(open.Pop())
		if t.node(t.current).unmet == 0 {
			return Result{search.Solved, t.planTo(t.current), result.Stats}, nil
		}
		result.Stats.Expanded++
		gauge.Evaluated(int(t.node(t.current).unmet))
		for step := range generator.Steps {
			changes = generator.AppendChanges(changes[:0], step)
			if known, id := t.nodes.Len(), t.child(step, changes); int(id) >= known {
				open.Push(int(t.node(id).unmet), id)
			}
		}
	}
	if meter.Err() == nil {
		result.Outcome = search.Unsolvable
	}
	return result, meter.Err()
}
