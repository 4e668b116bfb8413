package engine

import (
	"context"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// orderGoals is the stage that builds the agenda, unless it finds on the way that the goals cannot all hold.
func (e *Engine) orderGoals(ctx context.Context) (proof *Proof, err error) {
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	defer e.enter("ordering goals", &e.Stats.AgendaTime)()
	if proof := refuteGoals(limit.From(ctx), e.ground); proof != nil {
		return proof, nil
	}
	if e.agenda, proof, err = e.buildAgenda(ctx); e.agenda != nil {
		for _, entry := range e.agenda.Entries() {
			e.Stats.Agenda = append(e.Stats.Agenda, names(entry, e.ground.FactName))
		}
		tell(e.settings.OnAgenda, e.Stats.Agenda)
	}
	return proof, err
}

func (e *Engine) buildAgenda(ctx context.Context) (goals *agenda.Agenda, _ *Proof, err error) {
	var ordering *analysis.Ordering
	switch {
	case e.settings.NoAgenda:
		return agenda.Single(e.ground), nil, nil
	case e.settings.GraphOrdering:
		if ordering, err = analysis.NewGraphOrdering(ctx, e.ground); err != nil {
			return nil, nil, err
		}
		if conflict := ordering.Conflict(); conflict != nil {
			return nil, &Proof{Task: e.ground, Goals: conflict}, nil
		}
	default:
		ordering = analysis.NewHeuristicOrdering(e.ground)
	}
	goals, err = agenda.Build(ctx, e.ground, ordering)
	return goals, nil, err
}

// refuteGoals tries the proofs that need no search.
func refuteGoals(meter *limit.Meter, task *ground.Task) *Proof {
	const accepts = feature.Classical
	if !task.Features().Within(accepts) {
		return nil
	}
	if pair := exclusiveGoals(task); pair != nil {
		return &Proof{Task: task, Exclusive: pair}
	}
	switch ring := analysis.FindRing(meter, task); {
	case ring == nil:
		return nil
	case ring.Closed:
		return &Proof{Task: task, Ring: ring}
	default:
		return &Proof{Task: task, Goals: ring.Goals}
	}
}

// exclusiveGoals returns two goals that are opposites or lie in one mutex group, or nil.
func exclusiveGoals(task *ground.Task) []ground.Fact {
	goalIn := map[ground.Group]ground.Fact{}
	excluded := map[ground.Fact]bool{}
	for _, goal := range task.Goal() {
		if excluded[goal] {
			return []ground.Fact{task.Opposite(goal), goal}
		}
		excluded[task.Opposite(goal)] = true
		for _, group := range task.GroupsOf(goal) {
			if other, taken := goalIn[group]; taken {
				return []ground.Fact{other, goal}
			}
			goalIn[group] = goal
		}
	}
	return nil
}
