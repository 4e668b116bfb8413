package base

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"
)

// A FlagSet is the command line of one command: its flags in groups, and the help about them.
//
// In the text for a flag, a word in `backquotes` at the start names the value.
type FlagSet struct {
	*pflag.FlagSet
	help   Help
	groups []flagGroup
}

// Help is what --help says around the flags.
type Help struct {
	Usage    string // one line, starting with "plan"
	About    string
	Sections string // more text, between the flags and the examples
	Examples []string

	FirstOperands []string // for the completions, if the first operand is a word and no file
}

// A flagGroup is a heading, and the place of its first flag in the order of definition.
type flagGroup struct {
	title string
	first int
}

// NewFlagSet starts the command line of a command like "plan check".
func NewFlagSet(name string, help Help) *FlagSet {
	flags := pflag.NewFlagSet(name, pflag.ContinueOnError)
	flags.SortFlags = false
	flags.SetOutput(io.Discard)
	flags.Usage = func() {}
	return &FlagSet{FlagSet: flags, help: help}
}

// Group puts the flags that are defined next under a heading.
func (f *FlagSet) Group(title string) {
	defined := 0
	f.VisitAll(func(*pflag.Flag) { defined++ })
	f.groups = append(f.groups, flagGroup{title, defined})
}

// ParseOperands reads the command line and returns the operands, of which there must be from least to most.
// After printing the help it returns an error that exits with 0.
func (f *FlagSet) ParseOperands(args []string, least, most int) ([]string, error) {
	if err := f.ParseFlags(args); err != nil {
		return nil, err
	}
	return f.Args(), f.CountOperands(least, most)
}

// ParseFlags is like ParseOperands, for any number of operands.
func (f *FlagSet) ParseFlags(args []string) error {
	if len(args) == 1 && args[0] == describeOnly {
		return &describedError{f.describe()}
	}
	var (
		err     = f.Parse(args)
		unknown *pflag.NotExistError
		invalid *pflag.InvalidValueError
		missing *pflag.ValueRequiredError
	)
	switch {
	case err == nil:
		return nil
	case errors.Is(err, pflag.ErrHelp):
		return PrintAndExit(f.helpText())
	case errors.As(err, &unknown):
		return f.unknownFlag(unknown)
	case errors.As(err, &invalid):
		return f.Mistake("bad value %q for %s: %s", invalid.GetValue(), dashed(invalid.GetFlag()), whyInvalid(invalid))
	case errors.As(err, &missing):
		return f.Mistake("%s needs a value", dashed(missing.GetFlag()))
	default:
		return f.Mistake("%v", err)
	}
}

func dashed(flag *pflag.Flag) string {
	if flag.Name == flag.Shorthand {
		return "-" + flag.Name
	}
	return "--" + flag.Name
}

func whyInvalid(err *pflag.InvalidValueError) string {
	switch err.GetFlag().Value.Type() {
	case "bool":
		return "it takes no value"
	case "uint64":
		return "want a whole number from 0"
	default:
		return err.Unwrap().Error()
	}
}

func (f *FlagSet) unknownFlag(err *pflag.NotExistError) error {
	dashes, name := "--", err.GetSpecifiedName()
	if letters := err.GetSpecifiedShortnames(); letters != "" {
		dashes = "-"
		name, _, _ = strings.Cut(letters, "=")
	}
	var known []string
	f.VisitAll(func(flag *pflag.Flag) {
		if !flag.Hidden {
			known = append(known, flag.Name)
		}
	})
	return f.Mistake("unknown flag %s%s%s", dashes, name, DidYouMean(name, append(known, "help"), "--"))
}

// CountOperands returns an error unless there are from least to most.
func (f *FlagSet) CountOperands(least, most int) error {
	switch operands := f.Args(); {
	case len(operands) < least:
		return f.Mistake("too few arguments\nUsage: %s", f.help.Usage)
	case len(operands) > most:
		return f.Mistake("too many arguments, from %q on\nUsage: %s", operands[most], f.help.Usage)
	default:
		return nil
	}
}

// Mistake is a usage error that points to the help.
func (f *FlagSet) Mistake(format string, args ...any) error {
	return UsageError("%s\nSee '%s --help'.", fmt.Sprintf(format, args...), f.Name())
}

func (f *FlagSet) helpText() string {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage: %s\n\n%s\n", f.help.Usage, f.help.About)
	for _, group := range f.describe().Groups {
		fmt.Fprintf(&text, "\n%s:\n", group.Title)
		for _, flag := range group.Flags {
			text.WriteString(HelpLine(strings.TrimSpace(strings.Join(flag.Spellings(), ", ")+" "+flag.Value), flag.Meaning))
		}
	}
	if f.help.Sections != "" {
		fmt.Fprintf(&text, "\n%s", f.help.Sections)
	}
	if len(f.help.Examples) > 0 {
		fmt.Fprintf(&text, "\nExamples:\n  %s\n", strings.Join(f.help.Examples, "\n  "))
	}
	return text.String()
}

// HelpLine lays out one row of a list in the help.
func HelpLine(term, meaning string) string { return fmt.Sprintf("  %-21s %s\n", term, meaning) }
