//go:build darwin || freebsd || netbsd || openbsd || dragonfly

package watchdog

import (
	"runtime"
	"time"

	"golang.org/x/sys/unix"

	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

func systemCeiling() ceiling {
	name := "hw.physmem"
	if runtime.GOOS == "darwin" {
		name = "hw.memsize"
	}
	size, _ := unix.SysctlUint64(name) // 0 if it is not known
	return noCeiling().lower(fatalCeiling("the physical memory", units.Bytes(size)))
}

// PeakMemory returns the most memory that the process has had resident.
func PeakMemory() units.Bytes { return units.PeakOf(unix.RUSAGE_SELF) }

func sampledCPU() (used time.Duration, known bool) { return 0, false }
