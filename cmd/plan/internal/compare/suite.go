package compare

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// addSuite reads a list with "DOMAIN PROBLEM" or "PROBLEM" on each line.
func (f *finder) addSuite(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return outfile.Unreadable(path, err)
	}
	if results.AreIn(text) {
		return fmt.Errorf("%s holds results, not tasks; add --report to see them, or name it with --out to resume", path)
	}
	before := len(f.Tasks)
	for i, line := range strings.Split(strings.TrimPrefix(string(text), "\ufeff"), "\n") {
		if err := f.addSuiteLine(strings.TrimSpace(line), filepath.Dir(path)); err != nil {
			return fmt.Errorf("%s:%d: %w", path, i+1, err)
		}
	}
	if len(f.Tasks) == before {
		return fmt.Errorf("%s is neither a problem nor a list of tasks", path)
	}
	return nil
}

func (f *finder) addSuiteLine(line, folder string) error {
	if comment, isComment := strings.CutPrefix(line, "#"); isComment {
		if seconds, found := strings.CutPrefix(strings.TrimSpace(comment), "seconds:"); found {
			limit, err := units.ParseDuration(strings.TrimSpace(seconds))
			f.TimeLimit = max(f.TimeLimit, limit)
			return err
		}
		return nil
	}
	paths, err := SplitWords(line)
	if err != nil {
		return err
	}
	switch len(paths) {
	case 0:
		return nil
	case 1:
		return f.addProblem(locate(paths[0], folder))
	case 2:
		return f.add(locate(paths[0], folder), locate(paths[1], folder))
	default:
		return errors.New("want DOMAIN PROBLEM on each line of a suite list")
	}
}

// locate resolves a path from a suite's folder, the one above it, or else the current one.
func locate(path, folder string) string {
	if filepath.IsAbs(path) {
		return path
	}
	for _, candidate := range []string{filepath.Join(folder, path), filepath.Join(folder, "..", path)} {
		if _, err := os.Stat(candidate); err == nil {
			return candidate
		}
	}
	return path
}
