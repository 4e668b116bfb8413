//go:build unix

package units

import (
	"runtime"
	"syscall"
)

// PeakOf returns the peak resident memory that getrusage gives for RUSAGE_SELF or RUSAGE_CHILDREN.
func PeakOf(who int) Bytes {
	var usage syscall.Rusage
	_ = syscall.Getrusage(who, &usage) // cannot fail with these arguments
	if runtime.GOOS == "darwin" {
		return Bytes(usage.Maxrss)
	}
	return Bytes(usage.Maxrss) * KiB
}
