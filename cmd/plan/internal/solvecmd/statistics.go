package solvecmd

import (
	"fmt"
	"strings"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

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
	sizes := listCounts(count{int64(o.Stats.Facts), "fact", "facts"}, count{int64(o.Stats.Actions), "action", "actions"})
	if o.Stats.Grounding == cairn.GroundingLazy && len(sizes) > 0 {
		sizes = []string{"subtasks of up to " + strings.Join(sizes, " and ")}
	}
	return append(sizes, listCounts(count{int64(len(o.Agenda)), "agenda entry", "agenda entries"})...)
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
	if o.Stats.Grounding != cairn.GroundingAuto {
		row("grounding", base.GroundingWords[o.Stats.Grounding])
	}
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
