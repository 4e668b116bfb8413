package validate

import (
	"context"

	"github.com/cairn-planner/cairn/pddl"
)

// TraceWithin is Trace with so much work for each step.
func TraceWithin(ctx context.Context, task *pddl.Task, steps []string, work int64) (Report, *Dependencies, error) {
	return trace(ctx, task, steps, allowance{perStep: work})
}

// SetThresholds lets a small task use what is meant for large ones.
func (p *Replay) SetThresholds(smallCache int, costlySearch int64) {
	p.r.thresholds = thresholds{smallCache, costlySearch}
}
