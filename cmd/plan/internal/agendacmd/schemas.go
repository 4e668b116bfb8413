package agendacmd

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/agenda/lazy"
	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// The ground task gives the finer agenda, and the test for deadlocks. So it is preferred while it takes only seconds.
const (
	groundingBudget = 2000 << 20
	// With so many objects and estimated actions it is not even tried.
	tooManyObjects, tooManyActions = 2000, 10_000_000
)

// groundIfFeasible returns either the ground task or the schemas.
func groundIfFeasible(ctx context.Context, settings *agendaSettings, parsed *pddl.Task) (*ground.Task, *lifted.Task, error) {
	var schemas *lifted.Task
	if settings.grounding != cairn.GroundingWhole && settings.ordering != cairn.OrderingE && !settings.exact {
		var err error
		switch schemas, err = lifted.New(limit.From(ctx), parsed); {
		case errors.Is(err, lifted.ErrNeedsGrounding):
			if settings.grounding == cairn.GroundingLazy {
				fmt.Fprint(os.Stderr, base.GroundedWhole(settings.ordering))
			}
		case err != nil || settings.grounding == cairn.GroundingLazy:
			return nil, schemas, err
		case schemas.NumObjects() > tooManyObjects && lifted.GroundSize(parsed) > tooManyActions:
			return nil, schemas, nil
		default:
			ctx = limit.WithBudget(ctx, groundingBudget)
		}
	}
	task, err := ground.Ground(ctx, parsed)
	if errors.Is(err, limit.ErrBudget) {
		return nil, schemas, nil
	}
	return task, nil, err
}

func (r *agendaReport) fillFromSchemas(ctx context.Context, settings *agendaSettings, schemas *lifted.Task) error {
	r.Grounding, r.Invertible = base.GroundingWords[cairn.GroundingLazy], nil
	built, err := lazy.NewAgenda(limit.From(ctx), schemas, settings.ordering != cairn.OrderingNone)
	if err != nil {
		return err
	}
	r.Agenda = built.Entries()
	return built.EachOrdering(settings.explain, func(before, after, reason string) {
		r.Orderings = append(r.Orderings, goalOrdering{Before: before, After: after, Reason: reason})
	})
}
