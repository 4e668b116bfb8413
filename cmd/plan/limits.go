package main

import (
	"context"

	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
)

// limitFlags defines --time-limit and --memory-limit.
func limitFlags(flags *flagSet, limits *watchdog.Limits) {
	parsedFlag(flags, &limits.Time, "time-limit", "`TIME` like 30, 30s or 5m (default: none)", units.ParseDuration)
	parsedFlag(flags, &limits.Memory, "memory-limit", "`SIZE` like 512M or 8G (default: what the system allows)", units.ParseBytes)
}

// withinLimits runs work that prints no result of its own. At a limit or a signal its context ends,
// and if it does not return soon after, so does the process.
func withinLimits(limits watchdog.Limits, work func(context.Context) error) error {
	ctx, watch := watchdog.Start(started, limits, func(stop *watchdog.StopError) watchdog.Farewell {
		return watchdog.Farewell{Stderr: []byte(errorText(stop)), Code: stop.Code}
	})
	defer watch.Release()
	return work(tuneHeap(ctx, limits.Memory))
}
