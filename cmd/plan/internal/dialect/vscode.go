package dialect

import (
	"fmt"
	"strings"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/internal/xslices"
	"github.com/cairn-planner/cairn/pddl"
)

// VSCodeText writes a plan for VS Code's PDDL extension, which reads the figures before the steps, and a
// cost only at the end of a line.
func VSCodeText(result *cairn.Result) []byte {
	text := fmt.Appendf(nil, "; states evaluated: %d\n; cost = %s\n", result.Stats.Evaluated, units.Cost(result.Plan.Cost))
	for _, step := range result.Plan.Steps {
		text = append(append(text, step...), '\n')
	}
	return text
}

// VSCodeDiagnostics writes a line for each diagnostic, in the one form with a column that the extension
// knows without a pattern.
func VSCodeDiagnostics(diagnostics []pddl.Diagnostic) []byte {
	var text []byte
	for _, d := range diagnostics {
		lines := xslices.Map(strings.Split(d.Message, "\n"), strings.TrimSpace)
		text = fmt.Appendf(text, "%s at line %d, column %d, file (%s): %s\n", d.Severity, d.Line, d.Column, d.File, strings.Join(lines, "; "))
	}
	return text
}

// IsVSCodePlaceholder reports whether a problem is the empty one that the extension makes up for a domain
// that has none. Checked against that, every action would seem to be of no use.
func IsVSCodePlaceholder(problem pddl.Source) bool {
	text := strings.Join(strings.Fields(string(problem.Text)), "")
	return strings.HasPrefix(text, "(define(problemdummy)") && strings.HasSuffix(text, "(:objects)(:init)(:goal(and)))")
}
