//go:build !linux

package watchdog

import (
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// These systems page before they refuse memory.

func refusingCeiling() ceiling { return noCeiling() }

// HasUlimitBelow reports whether the system refuses this process some amount of memory below a size.
func HasUlimitBelow(units.Bytes) bool { return false }
