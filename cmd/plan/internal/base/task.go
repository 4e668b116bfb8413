package base

import (
	"context"
	"fmt"
	"os"

	"github.com/cairn-planner/cairn/pddl"
)

// ParseTask reads and parses a task, and prints the warnings or, if strict, fails with them.
func ParseTask(ctx context.Context, domainPath, problemPath string, strict bool) (*pddl.Task, error) {
	domain, problem, err := ReadSources(domainPath, problemPath)
	if err != nil {
		return nil, err
	}
	task, warnings, err := pddl.Parse(ctx, domain, problem)
	if err == nil && strict {
		return task, pddl.Strict(warnings)
	}
	PrintWarnings(warnings)
	return task, err
}

// PrintWarnings writes diagnostics to standard error.
func PrintWarnings(warnings []pddl.Diagnostic) {
	for _, warning := range warnings {
		fmt.Fprintln(os.Stderr, warning)
	}
}
