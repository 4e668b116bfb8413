package main

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/internal/limit"
)

const (
	firstCollection = 128 * units.MiB
	// ampleMemory is a limit under which the megabytes that huge pages waste do not matter.
	ampleMemory = 3 * units.GiB
	// hugePageWork is the work after which a stage is likely to repay the milliseconds that huge pages cost.
	hugePageWork = 2 * limit.Quantum
)

// tuneHeap sets the heap up for a batch program, whose work is done under the returned context. Most runs end
// before the first collection. The watchdog makes the collector work harder near the memory limit, which is 0
// if not yet known.
func tuneHeap(ctx context.Context, memoryLimit units.Bytes) context.Context {
	if os.Getenv("GOGC") != "" {
		return ctx
	}
	if memoryLimit > 0 && memoryLimit < ampleMemory {
		collectFirstAt(min(firstCollection, memoryLimit/8))
		return ctx
	}
	pending := collectFirstAt(firstCollection)
	var once sync.Once
	return limit.WithObserver(ctx, func(spent int64) {
		if spent < hugePageWork {
			return
		}
		once.Do(func() {
			pending.Stop() // the collection that huge pages take does not count as the first
			useHugePages(firstCollection - 16*units.MiB)
			collectFirstAt(firstCollection)
		})
	})
}

// collectFirstAt puts the next collection off until the heap has a size. The result restores the usual pace.
func collectFirstAt(size units.Bytes) runtime.Cleanup {
	const (
		laterGrowth    = 100           // percent of the live heap, between later collections
		runtimeMinimum = 4 * units.MiB // the runtime first collects at this size times the percentage
	)
	debug.SetGCPercent(int(100 * max(size, runtimeMinimum) / runtimeMinimum))
	garbage := new(*byte)
	return runtime.AddCleanup(garbage, func(percent int) { debug.SetGCPercent(percent) }, laterGrowth)
}
