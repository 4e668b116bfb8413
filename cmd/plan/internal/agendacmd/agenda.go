// Package agendacmd is plan agenda, which prints the goal agenda and explains it.
package agendacmd

import (
	"context"
	"errors"
	"strings"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/exit"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
	"github.com/cairn-planner/cairn/internal/xslices"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// defaultMaxStates keeps --exact within a few seconds. Seven blocks have about 66,000 states.
const defaultMaxStates = 200_000

type agendaSettings struct {
	ordering                          cairn.Ordering
	grounding                         cairn.Grounding
	explain, exact, json, dot, strict bool
	maxStates                         int
}

// agendaReport is what plan agenda finds, and what --json prints.
type agendaReport struct {
	Status        string         `json:"status"` // "ok" or "unsolvable"
	Reason        string         `json:"reason,omitempty"`
	Ordering      string         `json:"ordering"`
	Agenda        [][]string     `json:"agenda"`
	Orderings     []goalOrdering `json:"orderings"`
	Invertible    *bool          `json:"invertible"` // nil if that was not tested
	NotInvertible string         `json:"not_invertible_because,omitempty"`
	Grounding     string         `json:"grounding"`
	Exact         *exactReport   `json:"exact,omitempty"`
}

// goalOrdering is an edge of the goal graph.
type goalOrdering struct {
	Before string `json:"before"`
	After  string `json:"after"`
	Reason string `json:"reason,omitempty"`
	Kind   string `json:"kind,omitempty"` // of an exact ordering
}

// Run carries out plan agenda.
func Run(args []string) error {
	flags := base.NewFlagSet("plan agenda", base.Help{
		Usage: "plan agenda [flags] DOMAIN PROBLEM",
		About: "Prints the order in which to achieve the goals, without planning.",
		Examples: []string{
			"plan agenda --explain domain.pddl problem.pddl",
			"plan agenda --ordering e --dot domain.pddl problem.pddl | dot -Tsvg > agenda.svg",
		},
	})
	settings := agendaSettings{maxStates: defaultMaxStates}
	flags.Group("Analysis")
	base.ChoiceFlag(flags, &settings.ordering, "ordering", "`NAME` h (from the actions; the default), e (from the planning graph) or none", base.OrderingWords)
	base.ChoiceFlag(flags, &settings.grounding, "grounding", "`NAME` auto, whole, or lazy to order the goals on the schemas", base.GroundingWords)
	flags.BoolVar(&settings.explain, "explain", false, "give the reason for each ordering")
	flags.BoolVar(&settings.exact, "exact", false, "find the true orderings from all states, and compare h and e with them")
	base.ParsedFlag(flags, &settings.maxStates, "max-states", "`N` the most states that --exact visits (default: 200000)", base.ParsePositive)
	flags.Group("Output")
	flags.BoolVar(&settings.json, "json", false, "print one JSON object")
	flags.BoolVar(&settings.dot, "dot", false, "print the goal graph for Graphviz")
	flags.BoolVar(&settings.strict, "strict", false, "treat warnings as errors")
	flags.Group("Limits")
	var limits watchdog.Limits
	base.LimitFlags(flags, &limits)
	paths, err := flags.ParseOperands(args, 2, 2)
	if err != nil {
		return err
	}
	if settings.json && settings.dot {
		return flags.Mistake("--json and --dot cannot be used together")
	}
	if settings.grounding == cairn.GroundingLazy && (settings.exact || settings.ordering == cairn.OrderingE) {
		return flags.Mistake("--exact and --ordering e need the whole ground task, so they cannot be used with --grounding lazy")
	}
	if settings.ordering == cairn.OrderingAuto {
		settings.ordering = cairn.OrderingH
	}

	report := &agendaReport{
		Status: "ok", Ordering: base.OrderingWords[settings.ordering], Grounding: base.GroundingWords[cairn.GroundingWhole],
		Agenda: [][]string{}, Orderings: []goalOrdering{}, Invertible: new(false),
	}
	err = base.WithinLimits(limits, func(ctx context.Context) error { return report.fill(ctx, &settings, paths[0], paths[1]) })
	if proof, ok := errors.AsType[*ground.UnsolvableError](err); ok {
		return report.printUnsolvable(&settings, proof.Reason)
	}
	switch {
	case errors.Is(err, analysis.ErrTooLarge):
		return base.Failure(exit.OutOfMemory, "%v\n--ordering h needs no planning graph.", err)
	case err != nil:
		return err
	case settings.json:
		return base.WriteStdout(base.EncodeJSON(report))
	case settings.dot:
		return base.WriteStdout(report.dot())
	default:
		return base.WriteStdout(report.text(settings.explain))
	}
}

func (r *agendaReport) printUnsolvable(settings *agendaSettings, reason string) error {
	if settings.json {
		r.Status, r.Reason = exit.Unsolvable.Status(), reason
		if err := base.WriteStdout(base.EncodeJSON(r)); err != nil {
			return err
		}
	}
	return base.Failure(exit.Unsolvable, "the task is unsolvable: %s", strings.TrimRight(reason, "\n"))
}

func (r *agendaReport) fill(ctx context.Context, settings *agendaSettings, domainPath, problemPath string) error {
	parsed, err := base.ParseTask(ctx, domainPath, problemPath, settings.strict)
	if err != nil {
		return err
	}
	task, schemas, err := groundIfFeasible(ctx, settings, parsed)
	if err != nil {
		return err
	} else if task == nil {
		return r.fillFromSchemas(ctx, settings, schemas)
	}
	if err := r.fillAgenda(ctx, settings, task); err != nil {
		return err
	}
	// The agenda is the planner's, but states and deadlocks are the user's: an action that cannot help may still harm.
	whole, err := ground.Whole(ctx, parsed)
	if err != nil {
		return err
	}
	if settings.exact {
		if r.Exact, err = compareWithExact(ctx, task, whole, settings.maxStates); err != nil {
			return err
		}
	}
	test, err := analysis.CheckInvertibility(ctx, whole)
	r.Invertible, r.NotInvertible = &test.Invertible, test.Reason
	return err
}

func (r *agendaReport) fillAgenda(ctx context.Context, settings *agendaSettings, task *ground.Task) error {
	if settings.ordering == cairn.OrderingNone {
		r.Agenda = append(r.Agenda, xslices.Map(task.Goal(), task.FactName))
		return nil
	}
	ordering, err := newOrdering(ctx, task, settings.ordering)
	if err != nil {
		return err
	}
	switch goals := xslices.Map(ordering.Conflict(), task.FactName); len(goals) {
	case 1:
		return &ground.UnsolvableError{Reason: "the goal " + goals[0] + " can never hold"}
	case 2:
		return &ground.UnsolvableError{Reason: "the goals " + goals[0] + " and " + goals[1] + " exclude each other"}
	}
	built, err := agenda.Build(ctx, task, ordering)
	if err != nil {
		return err
	}
	for _, entry := range built.Entries() {
		r.Agenda = append(r.Agenda, xslices.Map(entry, task.FactName))
		for _, after := range entry {
			for _, before := range built.Before(after) {
				edge := goalOrdering{Before: task.FactName(before), After: task.FactName(after)}
				if settings.explain {
					if edge.Reason, err = ordering.Explain(ctx, before, after); err != nil {
						return err
					}
				}
				r.Orderings = append(r.Orderings, edge)
			}
		}
	}
	return nil
}

func newOrdering(ctx context.Context, task *ground.Task, which cairn.Ordering) (*analysis.Ordering, error) {
	if which == cairn.OrderingE {
		return analysis.NewGraphOrdering(ctx, task)
	}
	return analysis.NewHeuristicOrdering(task), nil
}
