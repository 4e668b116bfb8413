//go:build darwin || freebsd || netbsd || openbsd || dragonfly

package watchdog

import (
	"runtime"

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
func PeakMemory() units.Bytes {
	var usage unix.Rusage
	_ = unix.Getrusage(unix.RUSAGE_SELF, &usage) // cannot fail with these arguments
	if runtime.GOOS == "darwin" {
		return units.Bytes(usage.Maxrss)
	}
	return units.Bytes(usage.Maxrss) * units.KiB
}
