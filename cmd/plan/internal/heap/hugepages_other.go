//go:build !linux

package heap

import "github.com/cairn-planner/cairn/cmd/plan/internal/units"

// useHugePages does nothing: only Linux takes such a request.
func useHugePages(units.Bytes) {}
