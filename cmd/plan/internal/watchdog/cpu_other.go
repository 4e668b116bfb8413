//go:build !unix

package watchdog

import "time"

// These systems have no ulimit -t.

func systemCPUBudget() cpuBudget { return 0 }
func cpuUsed() time.Duration     { return 0 }
