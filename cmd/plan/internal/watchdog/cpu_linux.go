package watchdog

import (
	"syscall"
	"time"
	"unsafe"
)

// sampledCPU reads the clock by which the kernel judges ulimit -t. It counts timer ticks, and on a busy machine
// may run a tenth ahead of the exact time.
func sampledCPU() (used time.Duration, known bool) {
	const ownProfilingClock = ^uintptr(7)
	var now syscall.Timespec
	_, _, errno := syscall.RawSyscall(syscall.SYS_CLOCK_GETTIME, ownProfilingClock, uintptr(unsafe.Pointer(&now)), 0)
	return time.Duration(now.Nano()), errno == 0
}
