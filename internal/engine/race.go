package engine

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cairn-planner/cairn/internal/engine/race"
	"github.com/cairn-planner/cairn/internal/guard"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// A lane is one strategy in a race, or the grounder.
type lane struct {
	strategy
	stats  search.Stats
	work   int64
	answer Answer
	built  *ground.Task // by the grounder
	err    error
}

// Race lets the strategies take turns. While there is no ground task, the grounder takes turns with those on the
// schemas. If it finishes first, the answer is empty and the engine has the ground task.
func (e *Engine) Race(ctx context.Context) (Answer, error) {
	if e.ground == nil {
		return e.raceOnSchemas(ctx)
	}
	defer e.enter("searching", &e.Stats.SearchTime)()
	winner := e.runLanes(ctx, e.lanes(e.afterGrounding()))
	return winner.answer, winner.err
}

func (e *Engine) raceOnSchemas(ctx context.Context) (Answer, error) {
	task, err := e.Schemas(ctx)
	if err != nil {
		return Answer{}, err
	}
	var took time.Duration
	leave, t := e.enter("grounding", &took), e.beforeGrounding(task)
	lanes, grounder := e.lanes(t), e.grounder(t.grounder)
	if !e.settings.NoGrounding {
		lanes = append(lanes, grounder)
	}
	winner := e.runLanes(ctx, lanes)
	leave()
	if winner == grounder {
		e.ground, e.groundWork, e.Stats = winner.built, winner.work, Stats{GroundTime: e.Stats.GroundTime + took}
	} else {
		e.Stats.Lazy, e.Stats.SearchTime = winner.name != "" || e.settings.NoGrounding, took-e.Stats.AgendaTime
	}
	return winner.answer, winner.err
}

func (e *Engine) lanes(t timetable) (lanes []*lane) {
	for _, s := range e.entrants(t) {
		lanes = append(lanes, &lane{strategy: s})
	}
	return lanes
}

// grounder returns the lane that builds the ground task. It drops out if that does not fit in memory.
func (e *Engine) grounder(turns pace) *lane {
	l := &lane{strategy: strategy{pace: turns}}
	l.run = func(w worker) (answer Answer, err error) {
		observed := limit.From(w.ctx) // the command tunes the heap once there has been some work
		w.meter = w.meter.Checked(func(int64) error { return observed.Spend(limit.Quantum) }).UntilShortage(w.ctx, lastToShrink)
		if l.built, answer.Proof, err = instantiate(w.context(), e.parsed); errors.Is(err, limit.ErrShortage) {
			return Answer{}, nil
		}
		return answer, err
	}
	return l
}

// runLanes notes the statistics of a race, and returns its winner. If there is none, the lane has at most an error.
func (e *Engine) runLanes(ctx context.Context, lanes []*lane) *lane {
	if len(lanes) == 0 {
		return &lane{err: fmt.Errorf("%w: no strategy accepts a task with %v", pddl.ErrUnsupported, e.features)}
	}
	runners := make([]race.Runner, len(lanes))
	for i, l := range lanes {
		gauge := new(progress.Gauge)
		tell(e.settings.OnGauge, gauge)
		runners[i] = l.runner(ctx, gauge)
	}
	winner := race.Run(ctx, e.settings.Threads, runners)
	for _, l := range lanes {
		e.Stats.Add(l.stats)
	}
	if winner == race.NoWinner {
		return &lane{err: context.Cause(ctx)}
	}
	e.Stats.Strategy, e.Stats.Work = lanes[winner].name, lanes[winner].work
	return lanes[winner]
}

func (l *lane) runner(ctx context.Context, gauge *progress.Gauge) race.Runner {
	return race.Runner{
		Delay: l.pace.delay,
		Clock: func(spent int64) int64 { return l.pace.clock(spent, gauge.Read()) },
		Run: func(meter *limit.Meter) (endsRace bool) {
			l.err = guard.Call(func() (err error) {
				l.answer, err = l.run(worker{ctx, meter, gauge, &l.pace, &l.stats})
				return err
			})
			gauge.StartEntry(0, 0)
			if l.work = meter.Spent(); l.err != nil {
				return ctx.Err() == nil // a fault ends the race too
			}
			return !l.answer.IsEmpty() || l.built != nil
		},
	}
}
