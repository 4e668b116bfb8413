//go:build unix

package watchdog

import (
	"os"
	"syscall"
)

func stopSignals() []os.Signal { return []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGXCPU} }

func reasonFor(signal os.Signal) reason {
	switch signal {
	case syscall.SIGXCPU:
		return cpuSignal
	case syscall.SIGTERM:
		return terminated
	default:
		return interrupted
	}
}
