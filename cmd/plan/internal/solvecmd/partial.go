package solvecmd

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// describePartial says how far the agenda has got.
func describePartial(p *cairn.Partial) string {
	const mostNamed = 3
	text := fmt.Sprintf("reached %d of %s", p.Reached, units.Count(p.Goals, "goal", "goals"))
	if len(p.Resisting) == 0 {
		return text
	}
	text += ", but not the next: " + strings.Join(p.Resisting[:min(len(p.Resisting), mostNamed)], " ")
	if len(p.Resisting) > mostNamed {
		text += " and more"
	}
	if p.Entry > 0 && p.Entries > 1 {
		text += fmt.Sprintf(", in agenda entry %d of %d", p.Entry, p.Entries)
	}
	return text
}

const partialHeader = "; PARTIAL PLAN, NOT A SOLUTION: "

// formatPartial lacks the line with the cost, by which scripts know a finished plan.
func formatPartial(p *cairn.Partial) []byte {
	text := appendSteps([]byte(partialHeader+describePartial(p)+"\n"), p.Steps)
	return append(text, "; the goal is not reached\n"...)
}

// partialFile is the file of --partial-plan. It is kept up to date, since the watchdog ends a process without writing.
type partialFile struct {
	*outfile.File
	saved *cairn.Partial // what the file holds, if this run has written it
}

// preparePartialFile removes the partial plan of an earlier run. It refuses the places where a solution is expected.
func preparePartialFile(path string, planPath *string, inputs []string) (*partialFile, error) {
	if planPath != nil && isSameFile(path, *planPath) {
		return nil, base.UsageError("cannot write a partial plan to %s: that is where a solution goes", path)
	}
	file, err := preparePlanFile(path, inputs)
	if err != nil {
		return nil, err
	}
	if path == "-" || file.IsStdout() {
		return nil, base.UsageError("cannot write a partial plan to standard output: that is where a solution goes")
	}
	f := &partialFile{File: file}
	return f, f.remove()
}

func isSameFile(a, b string) bool {
	stat := func(path string) os.FileInfo {
		info, _ := os.Stat(path) // nil is the same as no file
		return info
	}
	return os.SameFile(stat(a), stat(b)) || filepath.Base(a) == filepath.Base(b) && os.SameFile(stat(filepath.Dir(a)), stat(filepath.Dir(b)))
}

// save does nothing unless the plan is new. A pipe or device gets only the last one.
func (f *partialFile) save(p *cairn.Partial, isLast bool) error {
	if p == f.saved || !isLast && !f.IsRegular() {
		return nil
	}
	err := f.Write(formatPartial(p))
	if err == nil {
		f.saved = p
	}
	return err
}

// remove spares a file that holds anything but a partial plan.
func (f *partialFile) remove() error {
	if f.saved = nil; !f.IsRegular() || !holdsPartialPlan(f.Path()) {
		return nil
	}
	if !f.AllowsSiblings() { // nor can it be removed
		return f.Write(nil)
	}
	target, err := filepath.EvalSymlinks(f.Path())
	if err == nil {
		err = os.Remove(target)
	}
	if err != nil {
		return base.UsageError("cannot remove the partial plan in %s: %v", f.Path(), outfile.Cause(err))
	}
	return nil
}

func holdsPartialPlan(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // it was only read
	start, _ := io.ReadAll(io.LimitReader(file, int64(len(partialHeader))))
	return bytes.Equal(start, []byte(partialHeader))
}
