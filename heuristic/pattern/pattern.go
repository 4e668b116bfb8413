// Package pattern is an admissible estimate from pattern databases: the exact costs in projections of a task
// on a few of its variables. The costs of the actions are split among them, so that they add up, and the estimate
// is the highest sum over several such partitions.
//
// It starts out as 0 and learns during the search (after Seipp, 2021). Each lesson makes a partition for one
// state, and looks for patterns that can use the costs that are left over.
package pattern

import (
	"math/rand/v2"
	"slices"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Accepts is where the estimate is admissible. New must be given no other task.
const Accepts = feature.Classical

const (
	// maxStored is the number of four-byte entries at which learning ends.
	maxStored = 64 << 20
	// A lesson ends after so many tries in a row that find no pattern. Many short lessons beat a few thorough ones.
	maxMisses = 4
)

// An Estimator serves one goroutine.
type Estimator struct {
	projector
	saturator
	lookup
	full    []int32 // the costs, by action
	demand  []int64 // by action: the sum of what each database would need by itself
	random  *rand.Rand
	sim     *ground.Simulator
	trial   ground.State
	stored  int
	lessons int
}

// New returns the estimator for a task's goal, and the states that are reachable in it. The costs are by action, and
// at most 2^28. Two facts that are not together must not both hold in any state of a plan.
func New(task *ground.Task, costs []int32, together func(f, g ground.Fact) bool) *Estimator {
	c := newEncoding(task, together)
	return &Estimator{
		projector: projector{encoding: c, seen: make([]bool, task.NumActions())}, lookup: newLookup(c),
		full: costs, demand: make([]int64, len(costs)), random: rand.New(rand.NewPCG(1, 1)), sim: task.NewSimulator(), trial: task.Initial(),
	}
}

// Estimate returns a lower bound on the cost from a state, or heuristic.DeadEnd, and the work that it took.
func (e *Estimator) Estimate(state ground.State) (h int32, work int) {
	e.moveTo(state)
	work, e.lookup.work = e.lookup.work, 0
	return e.estimate(), work
}

// A lesson is a partition in the making.
type lesson struct {
	databases []*database // those of the estimator, and then new ones
	tables    [][]int32   // by database
	sum       int64       // in the current state
}

// Learn tries to raise the estimate of a state, and reports whether it has. No estimate falls.
func (e *Estimator) Learn(meter *limit.Meter, state ground.State) bool {
	e.moveTo(state)
	known := e.estimate()
	if known == heuristic.DeadEnd || e.stored > maxStored {
		return false
	}
	e.lessons++
	l := lesson{databases: slices.Clone(e.databases), tables: make([][]int32, len(e.databases))}
	e.remaining = append(e.remaining[:0], e.full...)
	order := e.order()
	// First each database takes only what this state needs, which leaves more for the others.
	for _, i := range order {
		if d := l.databases[i]; d.alone[d.state] > 0 && e.charge(meter) == nil {
			e.measure(d.projection)
			e.takeForState(&l, i)
		}
	}
	for misses := 0; misses < maxMisses && e.charge(meter) == nil; misses++ {
		switch d := e.discover(meter, l.databases); {
		case d == nil:
		case d.state == dead:
			e.adopt(d)
			return true
		default:
			l.databases, l.tables, order = append(l.databases, d), append(l.tables, nil), append(order, len(order))
			e.takeForState(&l, len(order)-1)
			misses = -1
		}
	}
	if l.sum <= int64(known) {
		return false
	}
	// What is left then goes to the other states.
	for _, i := range order {
		if d := l.databases[i]; e.charge(meter) == nil {
			e.measure(d.projection)
			l.tables[i] = e.take(d.projection, maxDistance, l.tables[i])
		}
		e.stored += len(l.tables[i])
	}
	e.adopt(l.databases[len(e.databases):]...)
	e.addPartition(l.tables)
	return true
}

// takeForState gives the database that was measured last what it needs for the current state.
func (e *Estimator) takeForState(l *lesson, i int) {
	d := l.databases[i]
	h := e.distances[d.state]
	l.tables[i], l.sum = e.take(d.projection, h, nil), l.sum+int64(h)
}

func (e *Estimator) charge(meter *limit.Meter) error {
	work := 50 + e.projector.work + e.saturator.work
	e.projector.work, e.saturator.work = 0, 0
	return meter.Spend(work)
}
