package engine

import (
	"math"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/astar"
)

const proverName = "optimal search"

// A Request asks for a cheapest plan among those that cost less than a bound, which may be +Inf.
type Request struct {
	Bound    float64
	Required bool // otherwise the search drops out when memory runs short, since it keeps every state
}

// prover is the optimal search on the ground task, with the lower bound that it has proved.
type prover struct {
	*astar.Prover
	lower float64
}

func (e *Engine) newProver(gauge *progress.Gauge) *prover {
	p := new(prover)
	p.Prover = astar.NewProver(e.ground, func(lower float64) {
		p.lower = lower
		tell(e.settings.OnBound, lower)
	})
	p.ShowOn(gauge)
	return p
}

func (e *Engine) answerOfProver(p *prover, found search.Result) Answer {
	answer := answerOf(e.ground, found)
	if !answer.IsEmpty() && !math.IsInf(p.lower, 1) {
		answer.Proof, answer.Bound = nil, new(p.lower)
	}
	return answer
}

// prove is the optimal search as a strategy.
func (e *Engine) prove(w worker) (Answer, error) {
	if !e.settings.Prove.Required {
		w.meter = w.meter.UntilShortage(w.ctx, 1)
	}
	p := e.newProver(w.gauge)
	found, err := p.Run(w.meter, e.settings.Prove.Bound)
	w.stats.Add(found.Stats)
	return e.answerOfProver(p, found), ignoring(err, limit.ErrShortage)
}

// Prover returns an optimal search for after the race. It is a new one, since how far the one in the race got
// depends on the threads. Each call goes on where the last one stopped, with a bound that is no higher, and
// its answer is empty if it used up the budget.
func (e *Engine) Prover() func(meter *limit.Meter, budget int64, bound float64) (Answer, error) {
	gauge, earlier := new(progress.Gauge), e.Stats.Stats
	tell(e.settings.OnGauge, gauge)
	p := e.newProver(gauge)
	return func(meter *limit.Meter, budget int64, bound float64) (Answer, error) {
		found, err := p.Run(meter.Limited(budget), bound)
		e.Stats.Stats = earlier
		if e.Stats.Add(found.Stats); err != nil {
			return Answer{}, meter.Err()
		}
		e.Stats.Strategy = proverName
		return e.answerOfProver(p, found), nil
	}
}
