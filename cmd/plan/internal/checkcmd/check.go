// Package checkcmd is plan check, which reports mistakes in a task without planning.
package checkcmd

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/dialect"
	"github.com/cairn-planner/cairn/cmd/plan/internal/exit"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
	"github.com/cairn-planner/cairn/pddl"
)

// checkJSON is what plan check --json prints.
type checkJSON struct {
	Status      string            `json:"status"`
	Diagnostics []pddl.Diagnostic `json:"diagnostics"`
}

// Run carries out plan check.
func Run(args []string) error {
	flags := base.NewFlagSet("plan check", base.Help{
		Usage: "plan check [flags] DOMAIN [PROBLEM]",
		About: "Reports errors and likely modelling mistakes, without planning.",
		Examples: []string{
			"plan check domain.pddl problem.pddl",
			"plan check --json - < domain.pddl",
		},
	})
	flags.Group("Flags")
	strict := flags.Bool("strict", false, "treat warnings as errors")
	asJSON := flags.Bool("json", false, "print the diagnostics as one JSON object")
	var format dialect.Format
	dialect.FormatFlag(flags, &format)
	var limits watchdog.Limits
	base.LimitFlags(flags, &limits)
	paths, err := flags.ParseOperands(args, 1, 2)
	if err != nil {
		return err
	}

	var diagnostics []pddl.Diagnostic
	err = base.WithinLimits(limits, func(ctx context.Context) (err error) {
		diagnostics, err = checkFiles(ctx, paths, format)
		return err
	})
	if err != nil {
		if diagnostics = base.DiagnosticsOf(err); diagnostics == nil {
			return err
		}
	}

	var errorList pddl.ErrorList
	for i := range diagnostics {
		if *strict {
			diagnostics[i].Severity = pddl.Error
		}
		if diagnostics[i].Severity == pddl.Error {
			errorList.Diagnostics = append(errorList.Diagnostics, diagnostics[i])
		}
	}
	code, status := exit.OK, "ok"
	if len(errorList.Diagnostics) > 0 {
		code = base.ExitCode(&errorList)
		status = code.Status()
	}

	var stdout []byte
	switch {
	case *asJSON:
		stdout = base.EncodeJSON(checkJSON{status, base.OrEmpty(diagnostics)})
	case format == dialect.VSCode:
		stdout = dialect.VSCodeDiagnostics(diagnostics)
	default:
		fmt.Fprint(os.Stderr, describeDiagnostics(diagnostics, len(errorList.Diagnostics)))
	}
	return cmp.Or(base.WriteStdout(stdout), base.ExitWith(code))
}

func checkFiles(ctx context.Context, paths []string, format dialect.Format) ([]pddl.Diagnostic, error) {
	domain, problem, err := base.ReadSources(paths[0], paths[len(paths)-1])
	switch {
	case err != nil:
		return nil, err
	case len(paths) == 1, format == dialect.VSCode && dialect.IsVSCodePlaceholder(problem):
		return pddl.Check(ctx, domain, nil)
	default:
		return pddl.Check(ctx, domain, &problem)
	}
}

func describeDiagnostics(diagnostics []pddl.Diagnostic, errorCount int) string {
	var text strings.Builder
	for _, diagnostic := range diagnostics {
		fmt.Fprintln(&text, diagnostic)
	}
	fmt.Fprintf(&text, "%s, %s\n", units.Count(errorCount, "error", "errors"),
		units.Count(len(diagnostics)-errorCount, "warning", "warnings"))
	return text.String()
}
