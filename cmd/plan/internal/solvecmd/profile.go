package solvecmd

import (
	"bytes"
	"runtime/pprof"

	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
)

// startProfile begins a CPU profile. The function that it returns
// ends the profile and writes it.
func startProfile(path string, inputs []string) (finish func() error, err error) {
	file, err := outfile.Prepare(path, inputs...)
	if err != nil {
		return nil, err
	}
	var profile bytes.Buffer
	if err := pprof.StartCPUProfile(&profile); err != nil {
		return nil, err
	}
	return func() error {
		pprof.StopCPUProfile()
		return file.Write(profile.Bytes())
	}, nil
}
