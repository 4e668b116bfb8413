package cairn

import (
	"context"

	"github.com/cairn-planner/cairn/pddl/ground"
)

func (p *planner) improve(ctx context.Context, plan []ground.Action) error { return nil }
