package solvecmd

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/dialect"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
	"github.com/cairn-planner/cairn/pddl"
)

func (r *run) onWarning(warning pddl.Diagnostic) {
	r.mu.Lock()
	r.warnings = append(r.warnings, warning)
	r.mu.Unlock()
	r.display.Note(warning.String())
}

func (o *outcome) stderr(settings *commandLine) string {
	switch {
	case (settings.json || settings.logsAsDownward()) && settings.quiet && o.code().IsVerdict():
		return "" // standard output says it, and experiment scripts take standard error for a failure
	case settings.format != dialect.FF || settings.json:
		return o.verdict(settings)
	case o.Status == cairn.Unsolvable && settings.quiet:
		return "" // FF says that on standard output
	default:
		return dialect.UnlikeFFSteps(o.verdict(settings))
	}
}

// verdict words how the run ended.
func (o *outcome) verdict(settings *commandLine) string {
	var stop *watchdog.StopError
	var verdict string
	switch {
	case errors.As(o.err, &stop):
		verdict = fmt.Sprintf("plan: %s while %s: %s\n", stop.What, o.stage, stop.Detail) + o.costsSoFar(settings) + o.goalsSoFar(settings)
	case o.err != nil:
		return base.ErrorText(o.err)
	case o.Status == cairn.Unsolvable:
		verdict = withReason("plan: the task is unsolvable", o.Reason)
	case o.Status == cairn.NoCheaperPlan && o.BestCost > 0:
		verdict = "plan: " + o.Reason + "; the best plan found costs " + units.Cost(o.BestCost) + "\n"
	case o.Status == cairn.NoCheaperPlan:
		verdict = "plan: " + o.Reason + "\n"
	case o.Status != cairn.Solved:
		verdict = withReason("plan: gave up, though there may be a plan", o.Reason) + o.goalsSoFar(settings)
	case !settings.quiet && o.Optimal && (settings.options.Optimal || settings.options.Anytime || settings.options.Bound != nil):
		verdict = "Solved: " + describePlan(o.Plan) + ", proved optimal\n"
	case !settings.quiet && settings.options.Anytime:
		verdict = "Solved: " + describePlan(o.Plan) + "\n" + o.whyNoCheaper()
	case !settings.quiet:
		verdict = "Solved: " + describePlan(o.Plan) + "\n"
	}
	if settings.options.Grounding == cairn.GroundingLazy && o.Stats.Grounding == cairn.GroundingWhole && !settings.quiet {
		verdict = base.GroundedWhole(settings.options.Ordering) + verdict
	}
	switch {
	case settings.quiet:
		return verdict
	case settings.verbose:
		return verdict + o.allStatistics()
	default:
		return verdict + o.briefStatistics()
	}
}

// whyNoCheaper says what ended an anytime search before it had a proof.
func (o *outcome) whyNoCheaper() string {
	why := "the task is too large to ground"
	if o.stop != nil {
		why = o.stop.What + " (" + o.stop.Detail + ")"
	}
	if o.LowerBound > 0 {
		why += "; no plan costs less than " + units.Cost(o.LowerBound)
	}
	return "Stopped looking for a cheaper plan: " + why + "\n"
}

// costsSoFar says how far a search for a proof has got.
func (o *outcome) costsSoFar(settings *commandLine) string {
	if !settings.options.Optimal && settings.options.Bound == nil {
		return ""
	}
	line := "plan: no plan was found"
	if o.BestCost > 0 {
		line = "plan: the best plan found costs " + units.Cost(o.BestCost)
	}
	if o.LowerBound > 0 {
		line += ", and no plan costs less than " + units.Cost(o.LowerBound)
	}
	return line + "\n"
}

// goalsSoFar says how far a run without a plan has got, and what in the model may be to blame.
func (o *outcome) goalsSoFar(settings *commandLine) string {
	if settings.quiet {
		return ""
	}
	var text strings.Builder
	if o.Partial != nil {
		fmt.Fprintf(&text, "plan: %s\n", describePartial(o.Partial))
	}
	if o.hasPartialFile {
		fmt.Fprintf(&text, "plan: %s has the steps to those goals; they are not a solution\n", *settings.partialPath)
	}
	for _, warning := range o.advice {
		fmt.Fprintln(&text, warning)
	}
	return text.String()
}

func withReason(verdict, reason string) string {
	if reason == "" {
		return verdict + "\n"
	}
	return verdict + ": " + strings.TrimRight(reason, "\n") + "\n"
}
