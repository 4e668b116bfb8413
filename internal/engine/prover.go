package engine

import (
	"cmp"
	"math"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/internal/ticks"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/astar"
)

const proverName = "optimal search"

// A Request asks for a cheapest plan among those that cost less than a bound, which may be +Inf.
type Request struct {
	Bound    float64
	Required bool // otherwise the search drops out when memory runs short, or if it cannot add the costs
}

// newProver returns the optimal search. Each call goes on where the last one stopped, with a bound that is no higher.
func (e *Engine) newProver(gauge *progress.Gauge) func(*limit.Meter, float64) (Answer, search.Stats, error) {
	var lower float64
	prover := astar.NewProver(e.ground, func(proved float64) {
		lower = proved
		tell(e.settings.OnBound, proved)
	})
	prover.ShowOn(gauge)
	return func(meter *limit.Meter, bound float64) (Answer, search.Stats, error) {
		found, err := prover.Run(meter, bound)
		answer := answerOf(e.ground, found)
		if !answer.IsEmpty() && !math.IsInf(lower, 1) { // there may be plans above the bound
			answer.Proof, answer.Bound = nil, new(lower)
		}
		return answer, found.Stats, err
	}
}

// prove is the optimal search as a strategy.
func (e *Engine) prove(w worker) (answer Answer, err error) {
	if !e.settings.Prove.Required {
		w.meter = w.meter.UntilShortage(w.ctx, 1)
	}
	answer, *w.stats, err = e.newProver(w.gauge)(w.meter, e.settings.Prove.Bound)
	if !e.settings.Prove.Required {
		err = ignoring(ignoring(err, limit.ErrShortage), ticks.ErrTooWide)
	}
	return answer, err
}

// Prover returns an optimal search for after the race. It is a new one, since how far the one in the race got
// depends on the threads. Its answer is empty if it has used up the budget, and it can then be called again.
func (e *Engine) Prover() func(meter *limit.Meter, budget int64, bound float64) (Answer, error) {
	gauge, earlier := new(progress.Gauge), e.Stats.Stats
	tell(e.settings.OnGauge, gauge)
	run := e.newProver(gauge)
	return func(meter *limit.Meter, budget int64, bound float64) (answer Answer, err error) {
		answer, e.Stats.Stats, err = run(meter.Limited(budget), bound)
		if e.Stats.Add(earlier); err != nil {
			return Answer{}, cmp.Or(meter.Err(), ignoring(err, limit.ErrBudget))
		}
		e.Stats.Strategy = proverName
		return answer, nil
	}
}
