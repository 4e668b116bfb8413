package solvecmd

import (
	"fmt"
	"os"
	"strconv"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
	"github.com/cairn-planner/cairn/cmd/plan/internal/sniff"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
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
	text := formatPlan(plan)
	if p.best.AllowsSiblings() {
		p.numbered++
		file, err := preparePlanFile(p.numberedPath(p.numbered), p.inputs)
		if err != nil {
			return err
		}
		if err := file.Write(text); err != nil {
			return err
		}
	}
	return p.best.Write(text)
}

// removeEarlierSeries runs before the search, since this run may end at any time and in any way, and
// scripts take the highest number for its best plan. It returns what the user should be told.
func (p *planFiles) removeEarlierSeries(anytime bool) (notes []string) {
	if !p.best.AllowsSiblings() {
		return nil
	}
	removed := 0
	for _, path := range p.earlierSeries(anytime) {
		if err := os.Remove(path); err != nil {
			notes = append(notes, fmt.Sprintf("plan: warning: cannot remove %s, a plan of an earlier run: %v", path, outfile.Cause(err)))
		} else {
			removed++
		}
	}
	if removed > 0 {
		notes = append(notes, "Removed "+units.Count(removed, "numbered plan", "numbered plans")+" of an earlier run")
	}
	return notes
}

func (p *planFiles) numberedPath(n int) string { return p.best.Path() + "." + strconv.Itoa(n) }
