package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// releaseVersion is set by the Makefile, from git.
var releaseVersion string

// version returns what the build recorded of the source that it was made from.
func version() string {
	if releaseVersion != "" {
		return releaseVersion
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

func printVersion() error {
	return writeStdout(fmt.Appendf(nil, "plan (Cairn) %s %s %s/%s\n", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH))
}
