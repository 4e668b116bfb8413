// Package validatecmd is plan validate, which replays a plan.
package validatecmd

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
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

// Run carries out plan validate.
func Run(args []string) error {
	flags := base.NewFlagSet("plan validate", base.Help{
		Usage: "plan validate [flags] DOMAIN PROBLEM PLANFILE",
		About: "Replays a plan, and names the first step that fails. It reads plans as Cairn, Fast\n" +
			"Downward, FF and VAL write them. The exit code is 0 for a valid plan and 1 for another.",
		Examples: []string{
			"plan validate domain.pddl problem.pddl sas_plan",
			"plan domain.pddl problem.pddl | plan validate domain.pddl problem.pddl -",
		},
	})
	flags.Group("Flags")
	strict := flags.Bool("strict", false, "treat warnings about the task as errors")
	asJSON := flags.Bool("json", false, "print the verdict as one JSON object")
	var limits watchdog.Limits
	base.LimitFlags(flags, &limits)
	paths, err := flags.ParseOperands(args, 3, 3)
	if err != nil {
		return err
	}

	var report validate.Report
	err = base.WithinLimits(limits, func(ctx context.Context) error {
		task, err := base.ParseTask(ctx, paths[0], paths[1], *strict)
		if err != nil {
			return err
		}
		plan, err := base.ReadSource(paths[2])
		if err == nil {
			report, err = validate.File(ctx, task, plan)
		}
		return err
	})

	var printErr error
	switch {
	case *asJSON:
		printErr = base.WriteStdout(base.EncodeJSON(verdictAsJSON(report, err)))
	case err == nil:
		printErr = base.WriteStdout(fmt.Appendf(nil, "The plan is valid: %s, cost %s\n",
			units.Count(report.Steps, "step", "steps"), units.Cost(report.Cost)))
	}
	if fault, invalid := errors.AsType[*validate.Error](err); invalid {
		fmt.Fprintln(os.Stderr, fault)
		err = base.Failure(exit.InvalidPlan, "the plan is not valid")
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
		return validateJSON{Status: base.ExitCode(err).Status(), Reason: err.Error()}
	default:
		return validateJSON{Status: "valid", Steps: &report.Steps, Cost: base.CostJSON(report.Cost)}
	}
}
