//go:build unix && !linux

package watchdog

import "time"

func sampledCPU() (used time.Duration, known bool) { return 0, false }
