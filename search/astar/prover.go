package astar

import (
	"math"

	"github.com/cairn-planner/cairn/heuristic/pattern"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/astar/internal/stubborn"
)

// A Prover finds a cheapest plan of a task, and proves ever higher lower bounds on the way. It serves one
// goroutine.
//
// It first runs plain A* for a moment, which ends small tasks. Then it reduces the task, and lets two searches
// take turns in it: one by LM-cut and one by pattern databases.
type Prover struct {
	task   *ground.Task
	onRise func(lowerBound float64)
	gauge  *progress.Gauge
	lower  float64

	searches   []*trackedSearch
	reduced    *reduction   // nil while plain A* runs
	lastTry    int64        // the work of a reduction that the meter cut short
	plainStats search.Stats // once plain A* has ended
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
	if err := inspect.Require("A*", p.task.Features(), accepts); err != nil {
		return search.Result{}, err
	}
	for meter.Err() == nil {
		switch {
		case p.reduced != nil && p.reduced.Subtask == nil:
			p.raise(math.Inf(1))
			return search.Result{Outcome: search.Unsolvable, Stats: p.stats()}, nil
		case p.searches == nil:
			plain, err := newPlainSearcher(meter, wholeGoal(p.task), p.gauge)
			if err != nil {
				return search.Result{}, err
			}
			p.searches = []*trackedSearch{{searcher: plain}}
		case p.reduced == nil && p.searches[0].spent >= plainWork+plainWorkPerEffect*int64(p.task.NumEffects()):
			p.reduce(meter)
		default:
			r := whoseTurn(p.searches[0], p.searches[len(p.searches)-1])
			if r.tighten(r.costs.Limit(bound)); r.run(meter, turn) {
				return p.conclude(r.searcher, bound), nil
			}
			r.noteRise()
			p.raise(r.costs.Cost(r.lower))
		}
	}
	return search.Result{Stats: p.stats()}, meter.Err()
}

func wholeGoal(task *ground.Task) search.Problem {
	return search.Problem{Task: task, Start: task.Initial(), Goal: task.Goal()}
}

// reduce ends plain A*. A reduction that the meter cuts short is tried again while the calls get more
// work, since what it misses may cost far more later.
func (p *Prover) reduce(meter *limit.Meter) {
	before := meter.Spent()
	r := reduce(meter, p.task)
	if work := meter.Spent() - before; meter.Err() != nil && work > p.lastTry+p.lastTry/8 {
		p.lastTry = work
		return
	}
	if p.reduced, p.plainStats, p.searches = &r, p.stats(), nil; r.Subtask == nil {
		return
	}
	task := r.Task()
	costs, _ := newScaledCosts(task) // these are some of the costs that plain A* has scaled
	for _, guide := range []guide{
		newCutGuide(meter, task, task.Goal(), costs),
		&patternGuide{patterns: pattern.New(task, costs.whole, r.together)},
	} {
		s := newSearcher(wholeGoal(task), costs, guide, r.symmetries, p.gauge)
		s.partialOrder.sets = stubborn.New(task)
		p.searches = append(p.searches, &trackedSearch{searcher: s})
	}
}

// conclude returns the result of a search that is done.
func (p *Prover) conclude(s *searcher, bound float64) search.Result {
	result := s.result()
	if result.Stats = p.stats(); result.Outcome == search.Solved {
		bound = s.costs.Cost(s.limit)
	}
	if p.reduced != nil {
		result.Plan = inspect.Originals(p.reduced.Subtask, result.Plan)
	}
	p.raise(bound)
	return result
}

func (p *Prover) stats() search.Stats {
	stats := p.plainStats
	for _, r := range p.searches {
		stats.Add(r.stats)
	}
	return stats
}

func (p *Prover) raise(lower float64) {
	if lower > p.lower {
		if p.lower = lower; p.onRise != nil {
			p.onRise(lower)
		}
	}
}
