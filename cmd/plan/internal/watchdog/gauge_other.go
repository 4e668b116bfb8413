//go:build !linux

package watchdog

import "github.com/cairn-planner/cairn/cmd/plan/internal/units"

// A memoryGauge reads the peak of the resident set, which passes a limit when the set itself does.
type memoryGauge struct{}

func newMemoryGauge() *memoryGauge         { return new(memoryGauge) }
func (*memoryGauge) resident() units.Bytes { return PeakMemory() }
func (*memoryGauge) close()                {}
