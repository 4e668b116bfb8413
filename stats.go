package cairn

import (
	"context"

	"github.com/cairn-planner/cairn/internal/engine"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// observer passes on to the caller what the engine tells.
func (r *run) observer(ctx context.Context) engine.Observer {
	return engine.Observer{
		OnStage: r.enter, OnSubstage: r.reporter.rename, OnGauge: r.reporter.watch, OnBound: r.reporter.raiseLowerBound,
		OnAgenda: func(entries [][]string) { r.reporter.follow(r.task, entries) },
		OnGrounded: func(task *ground.Task) {
			if task.LacksCostValues() {
				r.warn(func() []pddl.Diagnostic { return pddl.CostSlips(ctx, r.domain, r.problem) })
			}
		},
	}
}

func (r *run) enter(stage string) {
	r.noteStats()
	r.reporter.enter(stage, r.result.Stats)
}

// noteStats brings the result up to date with the engine.
func (r *run) noteStats() {
	if r.engine == nil {
		return
	}
	from, to := &r.engine.Stats, &r.result.Stats
	r.result.Agenda, to.Stats, to.Strategy, to.Facts, to.Actions = from.Agenda, from.Stats, from.Strategy, from.Facts, from.Actions
	to.GroundTime, to.AgendaTime, to.SearchTime = from.GroundTime, from.AgendaTime, from.SearchTime
	if from.Grounded {
		to.Grounding = GroundingWhole
	} else if from.Lazy {
		to.Grounding = GroundingLazy
	}
}
