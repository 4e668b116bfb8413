package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// tuneCollector sets the garbage collector up for a batch program: most runs end before the first
// collection. The watchdog makes it work harder near the memory limit, which is 0 if not yet known.
func tuneCollector(memoryLimit units.Bytes) {
	const (
		firstCollection = 128 * units.MiB
		laterGrowth     = 100           // percent of the live heap, between later collections
		runtimeMinimum  = 4 * units.MiB // the runtime first collects at this size times the percentage
	)
	if os.Getenv("GOGC") != "" {
		return
	}
	first := firstCollection
	if memoryLimit > 0 {
		first = max(min(first, memoryLimit/8), runtimeMinimum)
	}
	debug.SetGCPercent(int(100 * first / runtimeMinimum))
	garbage := new(*byte)
	runtime.AddCleanup(garbage, func(percent int) { debug.SetGCPercent(percent) }, laterGrowth)
}
