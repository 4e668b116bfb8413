// Package solvecmd is plan without a subcommand, which finds a plan.
package solvecmd

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/dialect"
)

// Run plans. The other commands are for the help, and for telling a mistyped one from a file.
func Run(args []string, others []base.Command) error {
	var settings commandLine
	flags := newFlags(&settings, others)
	var err error
	if settings.call, err = dialect.Parse(flags, args); err != nil {
		if base.ExitCode(err) != 0 && len(args) > 0 {
			return orMistypedCommand(flags, others, args[0], err)
		}
		return err
	}
	if text := settings.about.text(flags, others); text != nil {
		return base.WriteStdout(text)
	}
	if settings.call.CleansUpOnly {
		return settings.removeStalePlans()
	}
	if conflict := settings.conflict(); conflict != "" {
		return flags.Mistake("%s", conflict)
	}
	if err := settings.takeOperands(flags, others); err != nil {
		return err
	}
	if err := settings.removeStalePlans(); err != nil {
		return err
	}
	if settings.options.Threads == 0 {
		settings.options.Threads = runtime.GOMAXPROCS(0) // before the watchdog adds its spare ones
	}
	if settings.format != dialect.Plain && !settings.verbose {
		settings.quiet = true // their callers take standard error for a failure, or for steps
	}
	settings.options.Dependencies = settings.json || settings.explain || settings.dot
	settings.options.PartialSteps = settings.partialPath != nil
	run := newRun(&settings)
	if settings.logsAsDownward() {
		if err := base.WriteStdout(dialect.DownwardOpening(settings.call, settings.limits)); err != nil {
			return err
		}
	} else if note := settings.call.Note; note != "" {
		run.display.Note(note)
	}
	return run.solve()
}

// CheckFlags returns an error of one line unless the words are flags for planning, and nothing else.
func CheckFlags(words []string) error {
	var settings commandLine
	flags := newFlags(&settings, nil)
	if slices.Contains(words, "--help") || slices.Contains(words, "-h") {
		return errors.New("--help does not plan")
	}
	if err := flags.ParseFlags(words); err != nil {
		reason, _, _ := strings.Cut(err.Error(), "\n")
		return errors.New(reason)
	}
	if flags.NArg() > 0 {
		return fmt.Errorf("%q is not a flag; other planners go under --external", flags.Arg(0))
	}
	return nil
}

// takeOperands accepts a single file too, which then has to hold both definitions.
func (s *commandLine) takeOperands(flags *base.FlagSet, others []base.Command) error {
	operands := flags.Args()
	err := flags.CountOperands(1, 3)
	if len(operands) > 0 {
		err = orMistypedCommand(flags, others, operands[0], err)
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
func orMistypedCommand(flags *base.FlagSet, others []base.Command, word string, err error) error {
	if strings.ContainsAny(word, `./\`) || strings.HasPrefix(word, "-") {
		return err
	}
	if _, statErr := os.Lstat(word); !errors.Is(statErr, fs.ErrNotExist) {
		return err
	}
	var names []string
	for _, subcommand := range others {
		names = append(names, subcommand.Name)
	}
	switch name := base.Nearest(word, append(names, "help", "version")); name {
	case "":
		return err
	case "version":
		return flags.Mistake("no command or file is called %q; did you mean --version?", word)
	case word:
		return flags.Mistake("put the command first: plan %s [flags] ...", word)
	default:
		return flags.Mistake("no command or file is called %q; did you mean %s?", word, name)
	}
}
