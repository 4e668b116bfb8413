package main

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/exit"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
	"github.com/cairn-planner/cairn/pddl"
)

// An outcome is how a run of the planner ended. It can have both a plan and an error, when the plan
// could not be saved.
type outcome struct {
	*cairn.Result
	err      error
	stage    string // the last one reached
	warnings []pddl.Diagnostic
	elapsed  time.Duration
	peak     units.Bytes
}

func (o *outcome) code() exit.Code {
	switch {
	case o.err != nil:
		return exitCode(o.err)
	case o.Status == cairn.Solved:
		return exit.OK
	case o.Status == cairn.Unsolvable:
		return exit.Unsolvable
	default:
		return exit.GaveUp
	}
}

func (o *outcome) stdout(settings *solveSettings) []byte {
	switch {
	case settings.json:
		return encodeJSON(o.asJSON())
	case o.Status == cairn.Solved:
		return formatPlan(o.Plan)
	default:
		return nil
	}
}

func (o *outcome) stderr(settings *solveSettings) string {
	var stop *watchdog.StopError
	var verdict string
	switch {
	case errors.As(o.err, &stop):
		verdict = fmt.Sprintf("plan: %s while %s: %s\n", stop.What, o.stage, stop.Detail)
	case o.err != nil:
		return errorText(o.err)
	case o.Status == cairn.Unsolvable:
		verdict = withReason("plan: the task is unsolvable", o.Reason)
	case o.Status != cairn.Solved:
		verdict = withReason("plan: gave up, though there may be a plan", o.Reason)
	case !settings.quiet:
		verdict = "Solved: " + describePlan(o.Plan) + "\n"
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

func withReason(verdict, reason string) string {
	if reason == "" {
		return verdict + "\n"
	}
	return verdict + ": " + strings.TrimRight(reason, "\n") + "\n"
}

// A count is a figure for the summary, which leaves out those that are zero.
type count struct {
	value            int64
	singular, plural string
}

func listCounts(counts ...count) []string {
	var texts []string
	for _, c := range counts {
		if c.value != 0 {
			texts = append(texts, units.Count(c.value, c.singular, c.plural))
		}
	}
	return texts
}

func (o *outcome) sizeCounts() []string {
	return listCounts(
		count{int64(o.Stats.Facts), "fact", "facts"},
		count{int64(o.Stats.Actions), "action", "actions"},
		count{int64(len(o.Agenda)), "agenda entry", "agenda entries"})
}

func (o *outcome) searchCounts() []string {
	if o.Stats.TimeSteps+o.Stats.ActionsTried == 0 {
		return []string{units.Count(o.Stats.Evaluated, "state evaluated", "states evaluated")}
	}
	return listCounts(
		count{o.Stats.Evaluated, "state evaluated", "states evaluated"},
		count{o.Stats.TimeSteps, "time step", "time steps"},
		count{o.Stats.ActionsTried, "action tried", "actions tried"})
}

func (o *outcome) briefStatistics() string {
	return strings.Join(append(o.sizeCounts(), o.searchCounts()...), ", ") + " in " + units.Duration(o.elapsed) + "\n"
}

func (o *outcome) allStatistics() string {
	var text strings.Builder
	row := func(label string, items ...string) {
		if line := strings.Join(items, ", "); line != "" {
			fmt.Fprintf(&text, "  %-9s %s\n", label, line)
		}
	}
	row("task", o.sizeCounts()...)
	row("strategy", o.Stats.Strategy)
	row("search", append(o.searchCounts(), listCounts(
		count{o.Stats.Expanded, "expanded", "expanded"},
		count{o.Stats.Pruned, "pruned", "pruned"},
		count{int64(o.Stats.RemovedSteps), "redundant step removed", "redundant steps removed"})...)...)
	row("time", units.Duration(o.elapsed)+" in all",
		units.Duration(o.Stats.ParseTime)+" reading", units.Duration(o.Stats.GroundTime)+" grounding",
		units.Duration(o.Stats.AgendaTime)+" ordering goals", units.Duration(o.Stats.SearchTime)+" searching")
	row("memory", o.peak.String()+" at the peak")
	return text.String()
}

func describePlan(plan cairn.Plan) string {
	return units.Count(len(plan.Steps), "step", "steps") + ", cost " + units.Cost(plan.Cost)
}

// formatPlan writes a plan in the competition's format.
func formatPlan(plan cairn.Plan) []byte {
	var text []byte
	for _, step := range plan.Steps {
		text = append(append(text, step...), '\n')
	}
	kind := "general"
	if plan.UnitCost {
		kind = "unit"
	}
	return fmt.Appendf(text, "%s%s (%s cost)\n", costLinePrefix, units.Cost(plan.Cost), kind)
}

const costLinePrefix = "; cost = "
