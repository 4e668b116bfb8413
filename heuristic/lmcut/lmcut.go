// Package lmcut is the landmark-cut estimate (Helmert and Domshlak, 2009), which never exceeds the cost
// of a cheapest plan. It finds sets of actions of which every plan holds one, and splits the costs of
// the actions among these landmarks.
//
// It is incremental (Pommerening and Helmert, 2013): a state inherits the landmarks of its parent that
// the step between them is not in, so that only a cut or two are left to find.
package lmcut

import (
	"slices"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Accepts is where the estimate is admissible. New must be given no other task.
const Accepts = feature.Classical

// A Record numbers the landmarks that were found for a state.
type Record int32

// NoRecord stands for a state whose landmarks are not known.
const NoRecord Record = -1

// maxStored is the number of four-byte entries at which all records are forgotten. That costs an estimate
// from scratch for the children of each open state, and bounds the memory of a long search.
const maxStored = 64 << 20

// An Estimator serves one goroutine.
type Estimator struct {
	cutter
	full []int32 // the costs, by action

	// A landmark is stored as its actions and then its cost.
	landmarks   packed.ListSet[ground.Action]
	records     packed.Lists[int32]
	firstRecord Record // those before it are forgotten
	maxStored   int

	loaded   Record // the one that held, total and the costs are those of
	held     []int32
	total    int64
	landmark []ground.Action
}

// New returns the estimator for a goal. The costs are by action, and below 2^30.
func New(meter *limit.Meter, task *ground.Task, goal []ground.Fact, costs []int32) *Estimator {
	e := &Estimator{cutter: newCutter(newGraph(task, goal)), full: costs, loaded: NoRecord, maxStored: maxStored}
	meter.Charge(40 * len(e.outputs.Items()))
	return e
}

// Estimate returns a lower bound on the cost from a state, or heuristic.DeadEnd. The state was reached
// by a step from a parent, which may be NoRecord. If the meter stops, the bound is weaker.
func (e *Estimator) Estimate(meter *limit.Meter, state ground.State, parent Record, step ground.Action) (int32, Record) {
	e.load(parent, step)
	e.explore(state)
	if e.levels[e.done] == unreached {
		_ = e.charge(meter)
		return heuristic.DeadEnd, NoRecord
	}
	for e.charge(meter) == nil && e.levels[e.done] > 0 {
		cut, cost := e.findCut()
		e.landmark = append(append(e.landmark[:0], cut...), ground.Action(cost))
		e.held, e.total = append(e.held, int32(e.landmarks.Insert(e.landmark))), e.total+int64(cost)
		e.cheapen(cut, cost)
	}
	e.loaded = e.firstRecord + Record(e.records.Len())
	e.records.Append(e.held)
	if len(e.records.Items())+len(e.landmarks.Items()) > e.maxStored {
		e.firstRecord, e.records, e.landmarks = e.loaded+1, packed.Lists[int32]{}, packed.ListSet[ground.Action]{}
	}
	return int32(min(e.total, maxLevel)), e.loaded
}

// After returns a lower bound on the cost from the state that a step leads to, which takes no exploration:
// the cost of the landmarks that the step is not in. Calls for one record should come together.
func (e *Estimator) After(from Record, step ground.Action) int32 {
	if from == NoRecord {
		return 0
	}
	if from != e.loaded {
		e.load(from, e.free)
		e.loaded = from
	}
	return int32(min(e.total-int64(e.full[step]-e.costs[step]), maxLevel))
}

// load takes on the landmarks of a record, but for those that hold a step.
func (e *Estimator) load(record Record, step ground.Action) {
	copy(e.costs, e.full)
	e.held, e.total, e.loaded = e.held[:0], 0, NoRecord
	e.work += len(e.costs) / 16
	if record < e.firstRecord {
		return
	}
	for _, id := range e.records.At(int(record - e.firstRecord)) {
		landmark := e.landmarks.At(int(id))
		actions, cost := landmark[:len(landmark)-1], int32(landmark[len(landmark)-1])
		if e.work += 4 + len(actions)/2; slices.Contains(actions, step) {
			continue
		}
		e.held, e.total = append(e.held, id), e.total+int64(cost)
		for _, a := range actions {
			e.costs[a] -= cost
		}
	}
}

func (e *Estimator) charge(meter *limit.Meter) error {
	work := e.work
	e.work = 0
	return meter.Spend(work)
}
