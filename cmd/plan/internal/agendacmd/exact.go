package agendacmd

import (
	"context"
	"errors"
	"slices"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/exit"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// exactReport holds the true orderings of a task, and how the approximations differ from them.
type exactReport struct {
	States    int            `json:"states"`
	Deadlocks int            `json:"deadlocks"`
	Solvable  bool           `json:"solvable"`
	Orderings []goalOrdering `json:"orderings"`
	H         discrepancies  `json:"h"`
	E         discrepancies  `json:"e"`
}

type discrepancies struct {
	Missed []goalOrdering `json:"missed"` // reasonable or forced, and not found. Trivial ones do not count
	Wrong  []goalOrdering `json:"wrong"`  // found, and not even reasonable
}

// compareWithExact holds the orderings that are found in a task to the true ones of the whole task.
func compareWithExact(ctx context.Context, task, whole *ground.Task, maxStates int) (*exactReport, error) {
	space, err := exact.Enumerate(limit.From(ctx), whole, maxStates)
	if errors.Is(err, exact.ErrTooManyStates) {
		return nil, base.Failure(exit.GaveUp, "--exact is for small tasks, and this one has more than %s\nRaise --max-states, or leave out --exact.",
			units.Count(maxStates, "reachable state", "reachable states"))
	} else if err != nil {
		return nil, err
	}
	truth := trueOrderings{task: task, goals: orderedGoals(task)}
	if truth.strengths, err = space.Orderings(limit.From(ctx), orderedGoals(whole)); err != nil {
		return nil, err
	}

	distances := space.Distances()
	report := &exactReport{States: space.Len(), Solvable: distances[0] >= 0}
	for _, distance := range distances {
		if distance < 0 {
			report.Deadlocks++
		}
	}
	report.Orderings = truth.pairs(func(strength exact.Strength, _, _ int) bool { return strength != exact.Unordered })
	if report.H, err = truth.compare(ctx, cairn.OrderingH); err != nil {
		return nil, err
	}
	report.E, err = truth.compare(ctx, cairn.OrderingE)
	return report, err
}

// orderedGoals returns the goals that orderings are defined for.
func orderedGoals(task *ground.Task) []ground.Fact {
	return slices.DeleteFunc(slices.Clone(task.Goal()), task.IsDerived)
}

type trueOrderings struct {
	task      *ground.Task
	goals     []ground.Fact
	strengths [][]exact.Strength
}

// pairs lists the chosen pairs of goals, which are given by position.
func (t *trueOrderings) pairs(chosen func(strength exact.Strength, before, after int) bool) []goalOrdering {
	pairs := []goalOrdering{}
	for before, row := range t.strengths {
		for after, strength := range row {
			if chosen(strength, before, after) {
				pairs = append(pairs, goalOrdering{
					Before: t.task.FactName(t.goals[before]), After: t.task.FactName(t.goals[after]), Kind: strength.String(),
				})
			}
		}
	}
	return pairs
}

func (t *trueOrderings) compare(ctx context.Context, which cairn.Ordering) (discrepancies, error) {
	ordering, err := newOrdering(ctx, t.task, which)
	if err != nil {
		return discrepancies{}, err
	}
	earlier := make([][]ground.Fact, len(t.goals))
	for i, goal := range t.goals {
		if earlier[i], err = ordering.Before(ctx, goal); err != nil {
			return discrepancies{}, err
		}
	}
	found := func(before, after int) bool { return slices.Contains(earlier[after], t.goals[before]) }
	return discrepancies{
		Missed: t.pairs(func(strength exact.Strength, before, after int) bool {
			return (strength == exact.Reasonable || strength == exact.Forced) && !found(before, after)
		}),
		Wrong: t.pairs(func(strength exact.Strength, before, after int) bool {
			return strength == exact.Unordered && found(before, after)
		}),
	}, nil
}
