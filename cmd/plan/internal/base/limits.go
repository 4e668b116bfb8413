package base

import (
	"context"

	"github.com/cairn-planner/cairn/cmd/plan/internal/heap"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
)

// LimitFlags defines --time-limit and --memory-limit.
func LimitFlags(flags *FlagSet, limits *watchdog.Limits) {
	ParsedFlag(flags, &limits.Time, "time-limit", "`TIME` like 30, 30s or 5m (default: none)", units.ParseDuration)
	ParsedFlag(flags, &limits.Memory, "memory-limit", "`SIZE` like 512M or 8G (default: what the system allows)", units.ParseBytes)
}

// WithinLimits runs work that prints no result of its own. At a limit or a signal its context ends,
// and if it does not return soon after, so does the process.
func WithinLimits(limits watchdog.Limits, work func(context.Context) error) error {
	ctx, watch := watchdog.Start(Started, limits, func(stop *watchdog.StopError) watchdog.Farewell {
		return watchdog.Farewell{Stderr: []byte(ErrorText(stop)), Code: stop.Code}
	})
	defer watch.Release()
	return work(heap.Tune(ctx, limits.Memory))
}
