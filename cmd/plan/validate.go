package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"github.com/cairn-planner/cairn/cmd/plan/internal/exit"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
	"github.com/cairn-planner/cairn/pddl/validate"
)

// validateJSON is what plan validate --json prints.
type validateJSON struct {
	Status string       `json:"status"`
	Steps  *int         `json:"steps,omitempty"`
	Cost   *json.Number `json:"cost,omitempty"`

	Step   int      `json:"step,omitempty"`
	Action string   `json:"action,omitempty"`
	Unmet  []string `json:"unmet,omitempty"`
	Reason string   `json:"reason,omitempty"`
}

func runValidate(args []string) error {
	flags := newFlagSet("plan validate", help{
		usage: "plan validate [flags] DOMAIN PROBLEM PLANFILE",
		about: "Replays a plan, and names the first step that fails. It reads plans as Cairn, Fast\n" +
			"Downward, FF and VAL write them. The exit code is 0 for a valid plan and 1 for another.",
		examples: []string{
			"plan validate domain.pddl problem.pddl sas_plan",
			"plan domain.pddl problem.pddl | plan validate domain.pddl problem.pddl -",
		},
	})
	flags.group("Flags")
	strict := flags.Bool("strict", false, "treat warnings about the task as errors")
	asJSON := flags.Bool("json", false, "print the verdict as one JSON object")
	var limits watchdog.Limits
	limitFlags(flags, &limits)
	paths, err := flags.parse(args, 3, 3)
	if err != nil {
		return err
	}

	var report validate.Report
	err = withinLimits(limits, func(ctx context.Context) error {
		task, err := parseTask(ctx, paths[0], paths[1], *strict)
		if err != nil {
			return err
		}
		plan, err := readSource(paths[2])
		if err == nil {
			report, err = validate.File(ctx, task, plan)
		}
		return err
	})

	var printErr error
	switch {
	case *asJSON:
		printErr = writeStdout(encodeJSON(verdictAsJSON(report, err)))
	case err == nil:
		printErr = writeStdout(fmt.Appendf(nil, "The plan is valid: %s, cost %s\n",
			units.Count(report.Steps, "step", "steps"), units.Cost(report.Cost)))
	}
	if fault, invalid := errors.AsType[*validate.Error](err); invalid {
		fmt.Fprintln(os.Stderr, fault)
		err = failure(exit.InvalidPlan, "the plan is not valid")
	}
	if printErr != nil {
		return printErr
	}
	return err
}

func verdictAsJSON(report validate.Report, err error) validateJSON {
	fault, invalid := errors.AsType[*validate.Error](err)
	switch {
	case invalid:
		return validateJSON{Status: "invalid", Step: fault.Step, Action: fault.Action, Unmet: fault.Unmet, Reason: fault.Reason}
	case err != nil:
		return validateJSON{Status: exitCode(err).Status(), Reason: err.Error()}
	default:
		return validateJSON{Status: "valid", Steps: &report.Steps, Cost: costJSON(report.Cost)}
	}
}
