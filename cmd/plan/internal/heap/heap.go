// Package heap sets Go's heap up for a batch program.
package heap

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
	ampleMemory  = 3 * units.GiB
	maxHugePages = 512 * units.MiB
	// hugePageWork is the work after which a stage is likely to repay the milliseconds that huge pages cost.
	hugePageWork = 16 * limit.Quantum
)

// Tune sets the heap up for a batch program, whose work is done under the returned context. Most runs end
// before the first collection. The watchdog makes the collector work harder near the memory limit, which is 0
// if not yet known.
func Tune(ctx context.Context, memoryLimit units.Bytes) context.Context {
	if os.Getenv("GOGC") != "" {
		return ctx
	}
	if memoryLimit > 0 && memoryLimit < ampleMemory {
		collectFirstAt(min(firstCollection, memoryLimit/8), 0)
		return ctx
	}
	pending := collectFirstAt(firstCollection, 0)
	var once sync.Once
	return limit.WithObserver(ctx, func(spent int64) {
		if spent < hugePageWork {
			return
		}
		once.Do(func() {
			pending.Stop() // the collection that huge pages take does not count as the first
			// A heap that is large so early holds a large input, and will grow far.
			useHugePages(min(max(firstCollection-16*units.MiB, 32*heapSize()), maxHugePages))
			collectFirstAt(firstCollection, heapSize())
		})
	})
}

func heapSize() units.Bytes {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return units.Bytes(stats.HeapAlloc)
}

// collectFirstAt puts the next collection off until the heap has a size. The result restores the usual pace.
func collectFirstAt(size, live units.Bytes) runtime.Cleanup {
	debug.SetGCPercent(growthTo(size, live))
	garbage := new(*byte)
	return runtime.AddCleanup(garbage, func(percent int) { debug.SetGCPercent(percent) }, usualGrowth)
}

const usualGrowth = 100 // percent of the live heap, between two collections

// growthTo returns the percentage that takes the heap from what the last collection left to about a size.
func growthTo(size, live units.Bytes) int {
	const runtimeMinimum = 4 * units.MiB // the runtime never collects below this size times the percentage
	return max(usualGrowth, int(100*size/max(live, runtimeMinimum)))
}
