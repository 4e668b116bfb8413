package watchdog

import (
	"runtime"
	"time"
)

const (
	// cpuReserve is the processor time that is kept back for stopping in good order, and cpuReservePerCore
	// what each core can use before a sleeping watchdog is up.
	cpuReserve        = 150 * time.Millisecond
	cpuReservePerCore = 10 * time.Millisecond
)

// A cpuBudget is the processor time after which the system kills the process, all threads together.
// Zero is no limit.
type cpuBudget time.Duration

// untilStop returns the wall-clock time that has to pass, at least, before the work must be asked to stop.
func (b cpuBudget) untilStop() time.Duration {
	if b == 0 {
		return time.Hour
	}
	return (time.Duration(b) - b.reserve() - cpuUsed()) / time.Duration(runtime.NumCPU())
}

// isSpent reports whether it is too late to wait for the work.
func (b cpuBudget) isSpent() bool { return b > 0 && cpuUsed() > time.Duration(b)-b.reserve()/2 }

func (b cpuBudget) reserve() time.Duration {
	return min(cpuReserve+cpuReservePerCore*time.Duration(runtime.NumCPU()), time.Duration(b)/2)
}
