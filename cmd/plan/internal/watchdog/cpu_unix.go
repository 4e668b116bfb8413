//go:build unix

package watchdog

import (
	"math"
	"os"
	"syscall"
	"time"
)

// systemCPUBudget reads ulimit -t. That sets the hard limit too, at which no SIGXCPU comes as a warning.
func systemCPUBudget() cpuBudget {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_CPU, &limit) != nil || limit.Cur > math.MaxInt32 {
		return 0
	}
	return cpuBudget(time.Duration(limit.Cur) * time.Second)
}

// withCPUSignal adds the signal that the system sends at the soft limit of processor time.
func withCPUSignal(reasons map[os.Signal]reason) map[os.Signal]reason {
	reasons[syscall.SIGXCPU] = cpuSignal
	return reasons
}

func cpuUsed() time.Duration {
	if used, known := sampledCPU(); known {
		return used
	}
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // cannot fail with these arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
