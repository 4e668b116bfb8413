package solvecmd

import (
	"time"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/dialect"
	"github.com/cairn-planner/cairn/cmd/plan/internal/exit"
	"github.com/cairn-planner/cairn/cmd/plan/internal/planview"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
	"github.com/cairn-planner/cairn/pddl"
)

// An outcome is how a run of the planner ended. It can have both a plan and an error, when the plan
// could not be saved.
type outcome struct {
	*cairn.Result
	err            error
	stop           *watchdog.StopError // what ended the run from outside, if anything did
	stage          string              // the last one reached
	warnings       []pddl.Diagnostic
	advice         []pddl.Diagnostic // further warnings, which are given only at a limit
	hasPartialFile bool
	elapsed        time.Duration
	peak           units.Bytes
}

func (o *outcome) code() exit.Code {
	switch {
	case o.err != nil:
		return base.ExitCode(o.err)
	case o.Status == cairn.Solved:
		return exit.OK
	case o.Status == cairn.Unsolvable || o.Status == cairn.NoCheaperPlan:
		return exit.Unsolvable
	default:
		return exit.GaveUp
	}
}

func (o *outcome) stdout(settings *commandLine) []byte {
	switch {
	case settings.json:
		return base.EncodeJSON(o.asJSON())
	case settings.explain && o.Status == cairn.Solved:
		return appendCostLine(planview.Explain(o.Plan, o.Agenda), o.Plan)
	case settings.dot && o.Status == cairn.Solved:
		return planview.Dot(o.Plan)
	case settings.logsAsDownward():
		return o.downwardLog(settings)
	case settings.format == dialect.FF:
		return dialect.FFText(o.Result, o.elapsed)
	case o.Status != cairn.Solved:
		return nil
	case settings.format == dialect.VSCode:
		return dialect.VSCodeText(o.Result)
	default:
		return formatPlan(o.Plan)
	}
}
