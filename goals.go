package cairn

import (
	"context"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// orderGoals builds the agenda, unless it finds on the way that the goals cannot all hold.
func (p *planner) orderGoals(ctx context.Context) (err error) {
	if conflict := exclusiveGoals(p.task); conflict != nil {
		return &noPlanError{exclusive: conflict}
	}
	if ring := analysis.FindRing(limit.From(ctx), p.task); ring != nil && ring.Closed {
		return &noPlanError{ring: ring}
	} else if ring != nil {
		return &noPlanError{goals: ring.Goals}
	}
	if p.agenda, err = p.buildAgenda(ctx); err != nil {
		return err
	}
	for _, entry := range p.agenda.Entries() {
		p.result.Agenda = append(p.result.Agenda, p.factNames(entry))
	}
	return nil
}

func (p *planner) buildAgenda(ctx context.Context) (*agenda.Agenda, error) {
	if p.Ordering == OrderingNone {
		return agenda.Single(p.task), nil
	}
	if p.Ordering != OrderingE {
		return agenda.Build(ctx, p.task, analysis.NewHeuristicOrdering(p.task))
	}
	ordering, err := analysis.NewGraphOrdering(ctx, p.task)
	if err != nil {
		return nil, err
	}
	if conflict := ordering.Conflict(); conflict != nil {
		return nil, &noPlanError{goals: conflict}
	}
	return agenda.Build(ctx, p.task, ordering)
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

func (p *planner) factNames(facts []ground.Fact) []string {
	names := make([]string, len(facts))
	for i, f := range facts {
		names[i] = p.task.FactName(f)
	}
	return names
}
