package watchdog

import (
	"bytes"
	"os"

	"golang.org/x/sys/unix"

	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// A memoryGauge reads the size of the resident set without allocating.
type memoryGauge struct {
	statm  int // a descriptor; -1 without /proc
	buffer [128]byte
}

func newMemoryGauge() *memoryGauge {
	statm, err := unix.Open("/proc/self/statm", unix.O_RDONLY|unix.O_CLOEXEC, 0)
	if err != nil {
		statm = -1
	}
	return &memoryGauge{statm: statm}
}

func (g *memoryGauge) resident() units.Bytes {
	n, err := unix.Pread(g.statm, g.buffer[:], 0)
	if err != nil {
		return peakFromUsage()
	}
	_, rest, _ := bytes.Cut(g.buffer[:n], []byte(" "))
	digits, _, _ := bytes.Cut(rest, []byte(" "))
	pages := 0
	for _, digit := range digits {
		pages = 10*pages + int(digit-'0')
	}
	return units.Bytes(pages) * units.Bytes(os.Getpagesize())
}

func (g *memoryGauge) close() { _ = unix.Close(g.statm) }

// PeakMemory returns the most memory that the process has had resident.
func PeakMemory() units.Bytes {
	if peak := kibField(readText(os.DirFS("/"), "proc/self/status"), "VmHWM"); peak > 0 {
		return peak
	}
	return peakFromUsage()
}

// peakFromUsage is the second choice, because a process inherits this figure from its parent.
func peakFromUsage() units.Bytes { return units.PeakOf(unix.RUSAGE_SELF) }
