package cairn

import (
	"context"
	"fmt"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// orderGoals builds the agenda, unless it finds on the way that the goals cannot all hold.
func (p *planner) orderGoals(ctx context.Context) (err error) {
	if conflict := exclusiveGoals(p.task); conflict != nil {
		return conflictError(p.task, conflict)
	}
	if p.agenda, err = p.buildAgenda(ctx); err != nil {
		return err
	}
	for _, entry := range p.agenda.Entries() {
		names := make([]string, len(entry))
		for i, goal := range entry {
			names[i] = p.task.FactName(goal)
		}
		p.result.Agenda = append(p.result.Agenda, names)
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
		return nil, conflictError(p.task, conflict)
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

// conflictError names a goal that can never hold, or two that cannot hold together.
func conflictError(task *ground.Task, goals []ground.Fact) error {
	reason := fmt.Sprintf("the goal %s holds in no reachable state", task.FactName(goals[0]))
	if len(goals) > 1 {
		reason = fmt.Sprintf("the goals %s and %s exclude each other: no reachable state has both",
			task.FactName(goals[0]), task.FactName(goals[1]))
	}
	return &ground.UnsolvableError{Reason: reason}
}
