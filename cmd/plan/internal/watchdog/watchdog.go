// Package watchdog holds the process to its limits of time and memory, and handles signals.
//
// It first asks the work to stop, by ending a context. If the work is slow to notice, it prints a
// farewell that was prepared earlier and ends the process. That path allocates nothing, because an
// allocation may have to wait for the collector, and the collector for the work.
package watchdog

import (
	"context"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cairn-planner/cairn/cmd/plan/internal/exit"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/internal/limit"
)

const (
	// idleStart is how long a run goes unwatched. Most runs end sooner, and so never pay for
	// finding out the system's limits.
	idleStart = 20 * time.Millisecond

	minPause, maxPause = time.Millisecond, 20 * time.Millisecond
	// fastestGrowth is how much memory a process can touch in a millisecond.
	fastestGrowth = 4 * units.MiB
	// releaseTime is about how long the system takes to free a MiB of a process that has exited.
	releaseTime = 75 * time.Microsecond

	// largeHeap is the size from which copying a table takes long enough to matter.
	largeHeap = 128 * units.MiB
	// nearLimit is a size that the work might reach while a watchdog that starts late is getting up.
	nearLimit = 2 * units.GiB
)

// grace is how long the work has to stop by itself. Only tests change it.
var grace = 60 * time.Millisecond

// Limits bounds a process. A zero Time is no limit; a zero Memory is what the system allows.
type Limits struct {
	Time   time.Duration
	Memory units.Bytes
}

// A Watchdog watches the whole process, so there is at most one at a time.
type Watchdog struct {
	// Immutable.
	started  time.Time
	limits   Limits
	farewell func(*StopError) Farewell
	cancel   context.CancelCauseFunc
	signals  chan os.Signal

	// Set once, by adoptSystemLimits.
	adoption sync.Once
	memory   units.Bytes // the resident size at which to stop
	cpu      cpuBudget

	released  atomic.Bool
	shortages atomic.Int64
	stops     atomic.Pointer[[reasonCount]StopError]
	farewells atomic.Pointer[[reasonCount]Farewell]
	preparing sync.Mutex // keeps an older farewell from replacing a newer one
	ending    sync.Mutex // held while the process must not be ended
}

// Start begins to watch a process that started at the given time. The farewell function words the
// end of the run as things stand; it is called now and by Refresh.
func Start(started time.Time, limits Limits, farewell func(*StopError) Farewell) (context.Context, *Watchdog) {
	ctx, cancel := context.WithCancelCause(context.Background())
	w := &Watchdog{started: started, limits: limits, farewell: farewell, cancel: cancel, signals: make(chan os.Signal, 1)}
	notifyOfStops(w.signals)
	w.stops.Store(newStops(limits))
	w.Refresh()
	onRuntimeOutOfMemory(&w.farewells)

	delay := idleStart
	if limits.Time > 0 {
		delay = min(delay, limits.Time)
	}
	if limits.Memory > 0 {
		collectBelow(threshold(limits.Memory))
		if limits.Memory < nearLimit {
			addSpareProcessors()
			delay = 0
		}
	}
	if HasUlimitBelow(nearLimit) {
		w.adoption.Do(w.adoptSystemLimits)
		delay = 0
	}
	time.AfterFunc(delay, w.watch)
	return limit.WithShortages(ctx, w.shortages.Load), w
}

// Refresh prepares the farewells anew.
func (w *Watchdog) Refresh() {
	w.preparing.Lock()
	defer w.preparing.Unlock()
	var farewells [reasonCount]Farewell
	stops := w.stops.Load()
	for why := range stops {
		farewells[why] = w.farewell(&stops[why])
	}
	w.farewells.Store(&farewells)
}

// Uninterrupted runs a short function that must not be cut off halfway.
func (w *Watchdog) Uninterrupted(do func()) {
	w.ending.Lock()
	defer w.ending.Unlock()
	do()
}

// Release ends the watch. Once it returns, the output belongs to the caller.
func (w *Watchdog) Release() {
	w.Uninterrupted(func() { w.released.Store(true) })
}

func (w *Watchdog) watch() {
	defer signal.Stop(w.signals) // after the release, a signal ends a write that is stuck

	gauge := newMemoryGauge()
	defer gauge.close()
	w.adoption.Do(w.adoptSystemLimits)

	why, stop := w.awaitStop(gauge)
	if !stop {
		return
	}
	w.cancel(&w.stops.Load()[why])

	lastStraw := w.memory + w.memory/50
	for deadline := time.Now().Add(grace); time.Now().Before(deadline) && gauge.resident() < lastStraw && !w.cpu.isSpent(); {
		time.Sleep(minPause)
	}
	w.endProcess(why)
}

// awaitStop returns the first reason to stop, or false once the watchdog is released.
func (w *Watchdog) awaitStop(gauge *memoryGauge) (reason, bool) {
	time.Sleep(time.Nanosecond) // a goroutine's first sleep allocates, as a blocking select may at any time
	for !w.released.Load() {
		if len(w.signals) > 0 {
			return signalReasons[<-w.signals], true
		}
		resident := gauge.resident()
		if resident > w.memory {
			return memoryLimit, true
		}
		if resident > min(largeHeap, w.memory/4) {
			addSpareProcessors()
		}
		cpuLeft := w.cpu.untilStop()
		if cpuLeft <= 0 {
			return cpuLimit, true
		}
		pause := nextSample(w.memory-resident, cpuLeft)
		if w.limits.Time > 0 {
			left := w.limits.Time - time.Since(w.started) - time.Duration(resident/units.MiB)*releaseTime
			if left <= 0 {
				return timeLimit, true
			}
			pause = min(pause, left)
		}
		time.Sleep(pause)
	}
	return 0, false
}

// nextSample returns how long the work needs, at least, to use up the memory or the processor time that is left.
func nextSample(memoryLeft units.Bytes, cpuLeft time.Duration) time.Duration {
	untilFull := time.Duration(min(memoryLeft/fastestGrowth, 1000)) * time.Millisecond
	return max(min(untilFull, cpuLeft, maxPause), minPause)
}

// adoptSystemLimits finds out what the system allows, and names that in the farewells.
func (w *Watchdog) adoptSystemLimits() {
	stops := *w.stops.Load()
	if w.cpu = systemCPUBudget(); w.cpu > 0 {
		stops[cpuLimit].Detail = "reached the limit of " + units.Duration(time.Duration(w.cpu)) + " of processor time (ulimit -t)"
	}
	refusing := refusingCeiling()
	if refusing.source != "" {
		stops[memoryRefused].Detail += "; the limit is " + refusing.String()
	}
	if w.memory = threshold(w.limits.Memory); w.memory == 0 {
		system := systemCeiling()
		w.memory, stops[memoryLimit].Detail = system.usable, "reached the limit of "+system.String()
	}
	w.stops.Store(&stops)
	w.Refresh()
	collectBelow(min(w.memory, refusing.usable))
	w.countShortages(min(w.memory, refusing.usable))
}

func (w *Watchdog) endProcess(why reason) {
	w.Uninterrupted(func() {
		if !w.released.Load() {
			os.Exit(int(w.farewells.Load()[why].say()))
		}
	})
}

func (f *Farewell) say() exit.Code {
	_, _ = os.Stderr.Write(f.Stderr)
	if len(f.Stdout) > 0 {
		if _, err := os.Stdout.Write(f.Stdout); err != nil {
			_, _ = os.Stderr.WriteString(stdoutFailed)
			return exit.Usage
		}
	}
	return f.Code
}

const stdoutFailed = "plan: cannot write to standard output\n"

// threshold is the size at which to stop, so as never to be a tenth over a limit. For a small limit
// that tenth can be gone before the watchdog gets its turn.
func threshold(size units.Bytes) units.Bytes {
	const unnoticedGrowth = 4 * fastestGrowth
	return max(min(size, size+size/10-unnoticedGrowth), size-size/4)
}

// collectBelow makes the collector work harder near the limit, so that garbage does not end a run.
// A lower GOMEMLIMIT stays in force.
func collectBelow(size units.Bytes) {
	const duringACollection = 48 * units.MiB // the work goes on allocating
	target := max(size-size/8-duringACollection, size/2)
	debug.SetMemoryLimit(min(int64(target), debug.SetMemoryLimit(-1)))
}

// addSpareProcessors makes sure that the watchdog gets to run. The scheduler cannot interrupt a
// goroutine that copies a large table, nor a collector that waits for that goroutine.
var addSpareProcessors = sync.OnceFunc(func() {
	runtime.GOMAXPROCS(2*runtime.GOMAXPROCS(0) + 1)
})
