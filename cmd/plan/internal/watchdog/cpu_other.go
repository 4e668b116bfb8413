//go:build !unix

package watchdog

import (
	"os"
	"time"
)

// These systems have no ulimit -t.

func systemCPUBudget() cpuBudget { return 0 }
func cpuUsed() time.Duration     { return 0 }

func withCPUSignal(reasons map[os.Signal]reason) map[os.Signal]reason { return reasons }
