//go:build unix && !linux

package supervisor

import (
	"syscall"

	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// These systems offer no cheap way to follow descendants. The process group stands in for the family,
// and its memory is judged when the run is over.

func adoptOrphans(*syscall.SysProcAttr) {}
func (*family) killOrphans()            {}
func (*family) resident() units.Bytes   { return 0 }
