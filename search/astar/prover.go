package astar

import (
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// A Prover finds a cheapest plan of a task, and proves ever higher lower bounds on the way. It serves one
// goroutine.
type Prover struct {
	task     *ground.Task
	onRise   func(lowerBound float64)
	searcher *searcher
	lower    float64
	gauge    *progress.Gauge
}

// NewProver does no work yet. The function, which may be nil, is told each new lower bound.
func NewProver(task *ground.Task, onRise func(lowerBound float64)) *Prover {
	return &Prover{task: task, onRise: onRise, gauge: new(progress.Gauge)}
}

// ShowOn names the gauge that counts the states. It is called before Run.
func (p *Prover) ShowOn(gauge *progress.Gauge) { p.gauge = gauge }

// Run looks for a cheapest plan among those that cost less than a bound, which may be +Inf. The outcome is
// Unsolvable if there is none: so a plan that costs as much as the bound is optimal.
//
// If the meter stops, Run returns its error. It may then be called again, with another meter and a bound
// that is no higher, and goes on where it was. The statistics are those of all calls.
func (p *Prover) Run(meter *limit.Meter, bound float64) (search.Result, error) {
	if p.searcher == nil {
		p.searcher = newSearcher(meter, search.Problem{Task: p.task, Start: p.task.Initial(), Goal: p.task.Goal()}, newPrices(p.task))
	}
	s := p.searcher
	s.gauge = p.gauge
	s.tighten(s.prices.Limit(bound))
	for meter.Err() == nil {
		if !s.advance(meter) {
			result := s.result()
			if result.Outcome == search.Solved {
				bound = s.prices.Cost(s.limit)
			}
			p.raise(bound)
			return result, nil
		}
		p.raise(s.prices.Cost(s.lower))
	}
	return search.Result{Stats: s.stats}, meter.Err()
}

// LowerBound returns a cost that no plan is below. It is +Inf once the task is proved to have none.
func (p *Prover) LowerBound() float64 { return p.lower }

func (p *Prover) raise(lower float64) {
	if lower > p.lower {
		if p.lower = lower; p.onRise != nil {
			p.onRise(lower)
		}
	}
}
