package main

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"strings"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
)

// solveSettings is the command line of the main command.
type solveSettings struct {
	options cairn.Options
	limits  watchdog.Limits

	json, quiet, verbose, version bool
	profilePath                   string

	domainPath, problemPath string
	planPath                *string // nil if there is none
}

func solveFlags(s *solveSettings) *flagSet {
	var commands strings.Builder
	for _, subcommand := range subcommands() {
		if subcommand.summary != "" {
			commands.WriteString(helpLine(subcommand.name, subcommand.summary))
		}
	}
	flags := newFlagSet("plan", help{
		usage:    "plan [flags] DOMAIN PROBLEM [PLANFILE]",
		about:    "Finds a plan for a task in classical PDDL, prints it, and writes it to PLANFILE.",
		sections: "Other commands, each with its own --help:\n" + commands.String(),
		examples: []string{
			"plan domain.pddl problem.pddl",
			"plan --anytime --time-limit 30s domain.pddl problem.pddl best.plan",
			"plan --search graphplan --ordering none domain.pddl problem.pddl",
		},
	})

	flags.group("Search (the default is auto)")
	choiceFlag(flags, &s.options.Search, "search", "`NAME` auto, ehc, gbfs or graphplan", searchWords)
	choiceFlag(flags, &s.options.Ordering, "ordering", "`NAME` goal ordering: auto, h, e, or none for no agenda", orderingWords)
	choiceFlag(flags, &s.options.Relevance, "relevance", "`SWITCH` auto, on, off: use only what an agenda entry needs", switchWords)
	choiceFlag(flags, &s.options.Linearize, "linearize", "`SWITCH` auto, on, off: take an entry's goals one at a time", switchWords)
	choiceFlag(flags, &s.options.Prune, "prune", "`SWITCH` auto, on, off: cut states that reach a goal too early", switchWords)
	flags.BoolVar(&s.options.Anytime, "anytime", false, "look for cheaper plans until a limit or an interrupt")
	flags.Uint64Var(&s.options.Seed, "seed", 0, "`N` vary how ties are broken (default: 0)")

	flags.group("Limits")
	limitFlags(flags, &s.limits)
	parsedFlag(flags, &s.options.Threads, "threads", "`N` the plan is the same for any N (default: all cores)", parsePositive)

	flags.group("Input and output")
	flags.BoolVar(&s.options.Strict, "strict", false, "treat warnings about the input as errors")
	flags.BoolVar(&s.json, "json", false, "print one JSON object in place of the plan")
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "print only the plan, or why there is none")
	flags.BoolVarP(&s.verbose, "verbose", "v", false, "print each stage, and all statistics")
	flags.BoolVar(&s.version, "version", false, "print the version")
	flags.StringVar(&s.profilePath, "cpu-profile", "", "`FILE` write a CPU profile")
	flags.Lookup("cpu-profile").Hidden = true
	return flags
}

func runSolve(args []string) error {
	var settings solveSettings
	flags := solveFlags(&settings)
	if err := flags.parseFlags(args); err != nil {
		if exitCode(err) != 0 && len(args) > 0 {
			return orMistypedCommand(flags, args[0], err)
		}
		return err
	}
	if settings.version {
		return printVersion()
	}
	if settings.quiet && settings.verbose {
		return flags.mistake("--quiet and --verbose exclude each other")
	}
	if err := settings.takeOperands(flags); err != nil {
		return err
	}
	if settings.options.Threads == 0 {
		settings.options.Threads = runtime.GOMAXPROCS(0) // before the watchdog adds its spare ones
	}
	return newRun(&settings).solve()
}

// takeOperands accepts a single file too, which then has to hold both definitions.
func (s *solveSettings) takeOperands(flags *flagSet) error {
	operands := flags.Args()
	err := flags.countOperands(1, 3)
	if len(operands) > 0 {
		err = orMistypedCommand(flags, operands[0], err)
	}
	if err != nil {
		return err
	}
	s.domainPath, s.problemPath = operands[0], operands[min(1, len(operands)-1)]
	if len(operands) == 3 {
		s.planPath = &operands[2]
	}
	return nil
}

// orMistypedCommand returns an error about a word that is near a subcommand's name and is not a
// file. For any other word it returns err.
func orMistypedCommand(flags *flagSet, word string, err error) error {
	if strings.ContainsAny(word, `./\`) || strings.HasPrefix(word, "-") {
		return err
	}
	if _, statErr := os.Lstat(word); !errors.Is(statErr, fs.ErrNotExist) {
		return err
	}
	var names []string
	for _, subcommand := range subcommands() {
		if subcommand.summary != "" {
			names = append(names, subcommand.name)
		}
	}
	switch name := nearest(word, append(names, "help", "version")); name {
	case "":
		return err
	case "version":
		return flags.mistake("no command or file is called %q; did you mean --version?", word)
	case word:
		return flags.mistake("put the command first: plan %s [flags] ...", word)
	default:
		return flags.mistake("no command or file is called %q; did you mean %s?", word, name)
	}
}
