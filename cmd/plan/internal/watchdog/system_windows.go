package watchdog

import (
	"unsafe"

	"golang.org/x/sys/windows"

	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

var (
	kernel32             = windows.NewLazySystemDLL("kernel32.dll")
	globalMemoryStatusEx = kernel32.NewProc("GlobalMemoryStatusEx")
	getProcessMemoryInfo = kernel32.NewProc("K32GetProcessMemoryInfo")
)

// memoryStatus is MEMORYSTATUSEX.
type memoryStatus struct {
	length, _     uint32
	totalPhysical uint64
	_             [6]uint64
}

// memoryCounters is PROCESS_MEMORY_COUNTERS.
type memoryCounters struct {
	length, _      uint32
	peakWorkingSet uintptr
	_              [7]uintptr
}

func systemCeiling() ceiling {
	status := memoryStatus{length: uint32(unsafe.Sizeof(memoryStatus{}))}
	_, _, _ = globalMemoryStatusEx.Call(uintptr(unsafe.Pointer(&status))) // leaves 0 on failure
	return noCeiling().lower(fatalCeiling("the physical memory", units.Bytes(status.totalPhysical)))
}

// PeakMemory returns the most memory that the process has had resident.
func PeakMemory() units.Bytes {
	counters := memoryCounters{length: uint32(unsafe.Sizeof(memoryCounters{}))}
	_, _, _ = getProcessMemoryInfo.Call( // leaves 0 on failure
		uintptr(windows.CurrentProcess()), uintptr(unsafe.Pointer(&counters)), uintptr(counters.length))
	return units.Bytes(counters.peakWorkingSet)
}
