//go:build !linux || race

package watchdog

import "sync/atomic"

// onRuntimeOutOfMemory does nothing here: these systems page before they refuse memory, and the race
// detector cannot run inside the allocator.
func onRuntimeOutOfMemory(*atomic.Pointer[[reasonCount]Farewell]) {}
