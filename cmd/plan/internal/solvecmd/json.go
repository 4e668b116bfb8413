package solvecmd

import (
	"encoding/json"
	"slices"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/pddl"
)

// outcomeJSON is what --json prints. Fields may be added, but none changes its name or meaning.
type outcomeJSON struct {
	Status       string            `json:"status"`
	Plan         []string          `json:"plan"` // null without a plan, since [] is a plan
	Cost         *json.Number      `json:"cost"`
	Agenda       [][]string        `json:"agenda"`
	Reason       string            `json:"reason,omitempty"`
	Blamed       *blameJSON        `json:"blamed,omitempty"` // only if unsolvable
	Diagnostics  []pddl.Diagnostic `json:"diagnostics"`
	Stats        statsJSON         `json:"stats"`
	Dependencies [][]int           `json:"dependencies"` // by step; null without a plan

	Optimal    bool         `json:"optimal"`
	LowerBound *json.Number `json:"lower_bound"`         // null if the task is unsolvable
	BestCost   *json.Number `json:"best_cost,omitempty"` // only for a plan that was found, but is not the answer

	Partial *partialJSON `json:"partial,omitempty"` // only if no plan was found
}

type partialJSON struct {
	Reached   int      `json:"goals_reached"`
	Goals     int      `json:"goals"`
	Entry     int      `json:"entry"`
	Entries   int      `json:"entries"`
	Resisting []string `json:"resisting"`
	Steps     []string `json:"steps"` // null without --partial-plan
}

type blameJSON struct {
	Goals         []string `json:"goals"`
	MissingFacts  []string `json:"missing_facts"`
	MissingValues []string `json:"missing_values"`
	UnwantedFacts []string `json:"unwanted_facts"`
	Actions       []string `json:"actions,omitempty"`
	UsedUp        []string `json:"used_up,omitempty"`
}

type statsJSON struct {
	Grounding    string `json:"grounding,omitempty"` // "whole" or "lazy", once that is known
	Facts        int    `json:"facts"`
	Actions      int    `json:"actions"`
	Strategy     string `json:"strategy"`
	Evaluated    int64  `json:"evaluated"`
	Expanded     int64  `json:"expanded"`
	Pruned       int64  `json:"pruned"`
	TimeSteps    int64  `json:"time_steps"`
	ActionsTried int64  `json:"actions_tried"`
	RemovedSteps int    `json:"removed_steps"`

	ParseSeconds  float64 `json:"parse_seconds"`
	GroundSeconds float64 `json:"ground_seconds"`
	AgendaSeconds float64 `json:"agenda_seconds"`
	SearchSeconds float64 `json:"search_seconds"`
	TotalSeconds  float64 `json:"total_seconds"`
	PeakMiB       float64 `json:"peak_mib"`
}

func (o *outcome) asJSON() outcomeJSON {
	stats := o.Stats
	object := outcomeJSON{
		Status:      o.code().Status(),
		Optimal:     o.Optimal,
		Agenda:      base.OrEmpty(o.Agenda),
		Reason:      o.Reason,
		Diagnostics: base.OrEmpty(slices.Concat(o.warnings, o.advice, base.DiagnosticsOf(o.err))),
		Stats: statsJSON{
			Facts: stats.Facts, Actions: stats.Actions, Strategy: stats.Strategy,
			Evaluated: stats.Evaluated, Expanded: stats.Expanded, Pruned: stats.Pruned,
			TimeSteps: stats.TimeSteps, ActionsTried: stats.ActionsTried, RemovedSteps: stats.RemovedSteps,
			ParseSeconds: units.Seconds(stats.ParseTime), GroundSeconds: units.Seconds(stats.GroundTime),
			AgendaSeconds: units.Seconds(stats.AgendaTime), SearchSeconds: units.Seconds(stats.SearchTime),
			TotalSeconds: units.Seconds(o.elapsed), PeakMiB: o.peak.MiB(),
		},
	}
	if stats.Grounding != cairn.GroundingAuto {
		object.Stats.Grounding = base.GroundingWords[stats.Grounding]
	}
	if o.Status == cairn.Solved {
		object.Plan, object.Cost = base.OrEmpty(o.Plan.Steps), base.CostJSON(o.Plan.Cost)
		object.Dependencies = make([][]int, len(o.Plan.Steps))
		for step := range object.Dependencies {
			object.Dependencies[step] = o.Plan.Dependencies.After(step)
		}
	} else if o.BestCost > 0 {
		object.BestCost = base.CostJSON(o.BestCost)
	}
	if o.Status != cairn.Unsolvable {
		object.LowerBound = base.CostJSON(o.LowerBound)
	}
	if b := o.Blame; o.Status == cairn.Unsolvable {
		object.Blamed = &blameJSON{base.OrEmpty(b.Goals), base.OrEmpty(b.MissingFacts), base.OrEmpty(b.MissingValues), base.OrEmpty(b.UnwantedFacts), b.Actions, b.UsedUp}
	}
	if p := o.Partial; p != nil {
		object.Partial = &partialJSON{p.Reached, p.Goals, p.Entry, p.Entries, base.OrEmpty(p.Resisting), p.Steps}
	}
	if o.err != nil {
		object.Reason = o.err.Error()
	}
	return object
}
