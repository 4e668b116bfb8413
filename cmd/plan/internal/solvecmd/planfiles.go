package solvecmd

import (
	"bytes"
	"os"
	"strconv"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
	"github.com/cairn-planner/cairn/cmd/plan/internal/sniff"
)

// planFiles is PLANFILE, and the PLANFILE.1, PLANFILE.2 and so on of an anytime search.
type planFiles struct {
	best     *outfile.File
	inputs   []string
	numbered int // how many were written
}

func preparePlanFiles(path string, inputs []string) (*planFiles, error) {
	if path == "-" {
		return nil, nil // standard output gets the plan anyway
	}
	best, err := preparePlanFile(path, inputs)
	if err != nil {
		return nil, err
	}
	return &planFiles{best: best, inputs: inputs}, nil
}

// preparePlanFile also spares a second problem file, which "plan domain.pddl p*.pddl" puts here.
func preparePlanFile(path string, inputs []string) (*outfile.File, error) {
	file, err := outfile.Prepare(path, inputs...)
	if err == nil && file.IsRegular() && sniff.HoldsPDDL(path) {
		return nil, base.UsageError("cannot write %s: it holds PDDL, and the third argument is where the plan goes", path)
	}
	return file, err
}

// save writes the final plan, unless the file is standard output and gets it anyway.
func (p *planFiles) save(plan cairn.Plan, printed bool) error {
	if printed && p.best.IsStdout() {
		return nil
	}
	return p.best.Write(formatPlan(plan))
}

// saveImprovement writes the next numbered file and PLANFILE. A pipe or device gets only the final plan.
func (p *planFiles) saveImprovement(plan cairn.Plan) error {
	if !p.best.IsRegular() {
		return nil
	}
	p.numbered++
	file, err := preparePlanFile(p.numberedPath(p.numbered), p.inputs)
	if err != nil {
		return err
	}
	text := formatPlan(plan)
	if err := file.Write(text); err != nil {
		return err
	}
	if p.numbered == 1 {
		p.removeEarlierSeries()
	}
	return p.best.Write(text)
}

// removeEarlierSeries deletes the rest of an earlier run's plans: scripts take the highest number
// for the best.
func (p *planFiles) removeEarlierSeries() {
	for n := p.numbered + 1; holdsPlan(p.numberedPath(n)); n++ {
		_ = os.Remove(p.numberedPath(n)) // nothing of this run depends on it
	}
}

func (p *planFiles) numberedPath(n int) string { return p.best.Path() + "." + strconv.Itoa(n) }

// holdsPlan reports whether a file has just the form that formatPlan gives.
func holdsPlan(path string) bool {
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	text, _ := os.ReadFile(path)
	for line := range bytes.Lines(text) {
		text = text[len(line):]
		if line[0] != '(' {
			return len(text) == 0 && bytes.HasPrefix(line, []byte(costLinePrefix))
		}
	}
	return false
}
