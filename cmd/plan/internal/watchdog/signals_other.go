//go:build !unix

package watchdog

import (
	"os"
	"syscall"
)

func stopSignals() []os.Signal { return []os.Signal{os.Interrupt, syscall.SIGTERM} }

func reasonFor(signal os.Signal) reason {
	if signal == syscall.SIGTERM {
		return terminated
	}
	return interrupted
}
