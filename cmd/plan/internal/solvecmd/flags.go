package solvecmd

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/dialect"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
	"github.com/cairn-planner/cairn/pddl"
)

// commandLine is the command line of the main command.
type commandLine struct {
	options cairn.Options
	limits  watchdog.Limits
	about   about
	call    dialect.Call

	json, explain, dot bool
	quiet, verbose     bool
	format             dialect.Format
	profilePath        string

	domainPath, problemPath string
	planPath, partialPath   *string     // nil if there is none
	domain, problem         pddl.Source // once they are read
}

// The words for the library's choices, indexed by their values.
var (
	searchWords = []string{
		cairn.SearchAuto: "auto", cairn.SearchEHC: "ehc", cairn.SearchGBFS: "gbfs", cairn.SearchGraphplan: "graphplan",
		cairn.SearchAStar: "astar", cairn.SearchBFWS: "bfws",
	}
	switchWords = []string{cairn.Auto: "auto", cairn.On: "on", cairn.Off: "off"}
)

func newFlags(s *commandLine, others []base.Command) *base.FlagSet {
	var commands strings.Builder
	for _, subcommand := range others {
		commands.WriteString(base.HelpLine(subcommand.Name, subcommand.Summary))
	}
	flags := base.NewFlagSet("plan", base.Help{
		Usage: "plan [flags] DOMAIN PROBLEM [PLANFILE]",
		About: "Finds a plan for a task in classical PDDL, prints it, and writes it to PLANFILE.",
		Sections: "Other commands, each with its own --help:\n" + commands.String() +
			"\nFor the flags of FF and Fast Downward, Python and editors, see docs/integrations.md.\n",
		Examples: []string{
			"plan domain.pddl problem.pddl",
			"plan --anytime --time-limit 30s domain.pddl problem.pddl best.plan",
			"plan --optimal --time-limit 5m domain.pddl problem.pddl",
			"plan --search graphplan --ordering none domain.pddl problem.pddl",
		},
	})

	flags.Group("Search (the default is auto)")
	base.ChoiceFlag(flags, &s.options.Search, "search", "`NAME` auto, ehc, gbfs, bfws, graphplan or astar", searchWords)
	base.ChoiceFlag(flags, &s.options.Ordering, "ordering", "`NAME` goal ordering: auto, h, e, or none for no agenda", base.OrderingWords)
	base.ChoiceFlag(flags, &s.options.Grounding, "grounding", "`NAME` auto, whole, or lazy for only what a few goals need", base.GroundingWords)
	base.ChoiceFlag(flags, &s.options.Relevance, "relevance", "`SWITCH` auto, on, off: use only what an agenda entry needs", switchWords)
	base.ChoiceFlag(flags, &s.options.Linearize, "linearize", "`SWITCH` auto, on, off: take an entry's goals one at a time", switchWords)
	base.ChoiceFlag(flags, &s.options.Prune, "prune", "`SWITCH` auto, on, off: cut states that reach a goal too early", switchWords)
	flags.BoolVar(&s.options.Anytime, "anytime", false, "look for cheaper plans until a limit or an interrupt")
	flags.BoolVar(&s.options.Optimal, "optimal", false, "give a plan only with proof that none is cheaper")
	base.ParsedFlag(flags, &s.options.Bound, "bound", "`COST` find a plan that costs less, or prove that none does", parseBound)
	flags.Uint64Var(&s.options.Seed, "seed", 0, "`N` vary how ties are broken (default: 0)")

	flags.Group("Limits")
	base.LimitFlags(flags, &s.limits)
	base.ParsedFlag(flags, &s.options.Threads, "threads", "`N` the plan is the same for any N (default: all cores)", base.ParsePositive)

	flags.Group("Input and output")
	flags.BoolVar(&s.options.Strict, "strict", false, "treat warnings about the input as errors")
	flags.BoolVar(&s.json, "json", false, "print one JSON object in place of the plan")
	flags.BoolVar(&s.explain, "explain", false, "print the plan under its agenda, and what each step serves")
	flags.BoolVar(&s.dot, "dot", false, "print the steps and what depends on what, for Graphviz")
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "print only the plan, or why there is none")
	flags.BoolVarP(&s.verbose, "verbose", "v", false, "print each stage, and all statistics")
	base.ParsedFlag(flags, &s.partialPath, "partial-plan", "`FILE` at a limit, write the steps to the goals reached", func(path string) (*string, error) { return &path, nil })
	dialect.FormatFlag(flags, &s.format)
	flags.StringVar(&s.profilePath, "cpu-profile", "", "`FILE` write a CPU profile")
	flags.Lookup("cpu-profile").Hidden = true

	s.about.define(flags)
	return flags
}

func parseBound(text string) (*float64, error) {
	bound, err := strconv.ParseFloat(text, 64)
	if err != nil || math.Signbit(bound) || math.IsNaN(bound) || math.IsInf(bound, 0) {
		return nil, errors.New("want a cost, like 20 or 7.5")
	}
	return &bound, nil
}

// conflict names two flags that exclude each other, if there are any.
func (s *commandLine) conflict() string {
	switch o := &s.options; {
	case s.quiet && s.verbose:
		return "--quiet and --verbose exclude each other"
	case s.json && s.explain, s.json && s.dot, s.explain && s.dot:
		return "--json, --explain and --dot exclude each other"
	case o.Optimal && o.Anytime:
		return "--optimal and --anytime exclude each other: at a limit, one gives no plan and the other its best"
	case o.Optimal && o.Grounding == cairn.GroundingLazy:
		return "--optimal and --grounding lazy exclude each other: a proof takes the whole ground task"
	case o.Bound != nil && o.Grounding == cairn.GroundingLazy:
		return "--bound and --grounding lazy exclude each other: a proof takes the whole ground task"
	}
	return ""
}
