package compare

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/cairn-planner/cairn/cmd/plan/internal/exit"
	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
	"github.com/cairn-planner/cairn/cmd/plan/internal/supervisor"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

const (
	// minValidationTime keeps a short time limit from cutting off the validator.
	minValidationTime = time.Minute
	// maxTries is how many of a run's plans are validated from either end, in search of a valid one.
	maxTries = 3
	// clockTick is how far the time on a file can be behind the clock.
	clockTick = 10 * time.Millisecond
)

// recordPlans notes the run's last valid plan, and the time of its first. Only a planner that ended well is
// blamed for a bad one; of any other, the last file may be unfinished and those before it are tried.
func (e *Experiment) recordPlans(ctx context.Context, record *results.Record, report supervisor.Report, files workspace, plans []planFile) {
	endedWell := record.Status == results.NoPlan
	plans = slices.DeleteFunc(plans, func(plan planFile) bool {
		tooLate := !report.Overran.IsZero() && plan.written.Add(clockTick).After(report.Overran)
		return tooLate || plan.size == 0 && !endedWell
	})
	for last := len(plans) - 1; last >= max(len(plans)-maxTries, 0); last-- {
		verdict := e.validate(ctx, files, plans[last].path)
		if verdict.isValid() {
			record.Status, record.Steps, record.Cost, record.Detail = results.Solved, verdict.Steps, verdict.Cost, ""
			first := e.firstValid(ctx, files, plans[:last+1])
			record.FirstPlanSeconds = new(record.Seconds)
			if after := first.written.Add(clockTick).Sub(report.Started); after > 0 { // else it kept the time of a copied file
				*record.FirstPlanSeconds = min(units.Seconds(after), record.Seconds)
			}
			return
		}
		if endedWell {
			record.Status, record.Detail = verdict.fault(plans[last])
			return
		}
	}
}

// firstValid chooses among plans of which the last is known to be valid.
func (e *Experiment) firstValid(ctx context.Context, files workspace, plans []planFile) planFile {
	last := len(plans) - 1
	for _, plan := range plans[:min(last, maxTries)] {
		if e.validate(ctx, files, plan.path).isValid() {
			return plan
		}
	}
	return plans[last]
}

// isWellFormed reports whether the task is read without an error or a warning, or is refused only for a
// feature that Cairn lacks.
func (e *Experiment) isWellFormed(ctx context.Context, files workspace) bool {
	status := e.validate(ctx, files, os.DevNull, "--strict").Status
	return status == "valid" || status == "invalid" || status == exit.Unsupported.Status()
}

// A verdict is the output of plan validate --json.
type verdict struct {
	Status, Reason string
	Steps          *int
	Cost           *float64
	Step           int
	Unmet          []string
}

func (v verdict) isValid() bool { return v.Status == "valid" }

// fault says what is wrong with a file that a planner left at a good end. An empty file claims no plan,
// and neither does a log in which none is found.
func (v verdict) fault(plan planFile) (status, detail string) {
	switch {
	case v.Status != "invalid":
		return results.Unchecked, firstLine(v.Reason)
	case plan.size == 0:
		return results.NoPlan, ""
	case plan.isLog && v.Step == 0 && len(v.Unmet) == 0:
		return results.NoPlan, firstLine("no plan can be read from its output, which ends: " + lastLine(tail(plan.path)))
	default:
		return results.InvalidPlan, firstLine(v.Reason)
	}
}

// validate runs in a process of its own, so that no task can bring the experiment down.
func (e *Experiment) validate(ctx context.Context, files workspace, planPath string, flags ...string) verdict {
	var stderr strings.Builder
	validator := exec.CommandContext(ctx, e.Program, "validate", "--json",
		"--time-limit", max(e.Time, minValidationTime).String(), files.domain, files.problem, planPath)
	validator.Args = append(validator.Args, flags...)
	validator.Stderr = &stderr
	output, err := validator.Output()
	var result verdict
	if json.Unmarshal(output, &result) != nil {
		result.Reason = fmt.Sprintf("the validator failed (%v): %s", err, stderr.String())
	}
	return result
}
