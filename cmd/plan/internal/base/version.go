package base

import (
	"runtime/debug"
)

// ReleaseVersion is what the Makefile stamped on package main, if anything.
var ReleaseVersion string

// Version returns what the build recorded of the source that it was made from.
func Version() string {
	if ReleaseVersion != "" {
		return ReleaseVersion
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
