package engine

import (
	"math/big"

	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/search"
)

// An Answer is what a strategy has found out. It is empty if the strategy gave up.
type Answer struct {
	Plan  *Plan
	Proof *Proof   // that there is no plan
	Bound *float64 // no plan costs less. Beside a plan, it says that this is a cheapest one
}

// IsEmpty reports whether nothing was found out.
func (a Answer) IsEmpty() bool { return a == Answer{} }

// A Plan has not been validated yet. It belongs to the ground task if there is one, and else to the schemas.
type Plan struct {
	Task    *ground.Task
	Actions []ground.Action

	schemas *lifted.Task
	steps   []lifted.Step
}

// Names returns the steps, like "(unstack c a)".
func (p *Plan) Names() []string {
	if p.Task == nil {
		return names(p.steps, p.schemas.StepName)
	}
	return names(p.Actions, p.Task.ActionName)
}

// Cost returns the exact cost of a plan for the ground task.
func (p *Plan) Cost() *big.Rat { return inspect.ExactCost(p.Task, p.Actions) }

func names[T any](items []T, nameOf func(T) string) []string {
	list := make([]string, len(items))
	for i, item := range items {
		list[i] = nameOf(item)
	}
	return list
}

// A Proof is the ground for saying that there is no plan. It has either an Explanation, or a Task and one of the
// fields after that. With no field at all, it stands for an exhaustive search on the schemas.
type Proof struct {
	Explanation *pddl.Explanation

	Task      *ground.Task
	Goals     []ground.Fact // they never hold together
	Ring      *analysis.Ring
	Exclusive []ground.Fact // two goals of one mutex group, or opposites
}

// answerOf translates what a search for the whole goal of a task has found.
func answerOf(task *ground.Task, result search.Result) Answer {
	switch result.Outcome {
	case search.Solved:
		return Answer{Plan: &Plan{Task: task, Actions: result.Plan}}
	case search.Unsolvable:
		return Answer{Proof: &Proof{Task: task, Goals: task.Goal()}}
	case search.GaveUp:
	}
	return Answer{}
}
