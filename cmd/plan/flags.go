package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"
)

// A flagSet is the command line of one command: its flags in groups, and the help about them.
//
// In the text for a flag, a word in `backquotes` at the start names the value.
type flagSet struct {
	*pflag.FlagSet
	help   help
	groups []flagGroup
}

// help is what --help says around the flags.
type help struct {
	usage    string // one line, starting with "plan"
	about    string
	sections string // more text, between the flags and the examples
	examples []string
}

// A flagGroup is a heading, and the place of its first flag in the order of definition.
type flagGroup struct {
	title string
	first int
}

// newFlagSet starts the command line of a command like "plan check".
func newFlagSet(name string, help help) *flagSet {
	flags := pflag.NewFlagSet(name, pflag.ContinueOnError)
	flags.SortFlags = false
	flags.SetOutput(io.Discard)
	flags.Usage = func() {}
	return &flagSet{FlagSet: flags, help: help}
}

// group puts the flags that are defined next under a heading.
func (f *flagSet) group(title string) {
	defined := 0
	f.VisitAll(func(*pflag.Flag) { defined++ })
	f.groups = append(f.groups, flagGroup{title, defined})
}

// parse reads the command line and returns the operands, of which there must be from least to most.
// After printing the help it returns an error that exits with 0.
func (f *flagSet) parse(args []string, least, most int) ([]string, error) {
	if err := f.parseFlags(args); err != nil {
		return nil, err
	}
	return f.Args(), f.countOperands(least, most)
}

func (f *flagSet) parseFlags(args []string) error {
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
		if err := writeStdout([]byte(f.helpText())); err != nil {
			return err
		}
		return &exitError{}
	case errors.As(err, &unknown):
		return f.unknownFlag(unknown)
	case errors.As(err, &invalid):
		return f.mistake("bad value %q for --%s: %s", invalid.GetValue(), invalid.GetFlag().Name, whyInvalid(invalid))
	case errors.As(err, &missing):
		return f.mistake("--%s needs a value", missing.GetFlag().Name)
	default:
		return f.mistake("%v", err)
	}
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

func (f *flagSet) unknownFlag(err *pflag.NotExistError) error {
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
	return f.mistake("unknown flag %s%s%s", dashes, name, didYouMean(name, append(known, "help"), "--"))
}

func (f *flagSet) countOperands(least, most int) error {
	switch operands := f.Args(); {
	case len(operands) < least:
		return f.mistake("too few arguments\nUsage: %s", f.help.usage)
	case len(operands) > most:
		return f.mistake("too many arguments, from %q on\nUsage: %s", operands[most], f.help.usage)
	default:
		return nil
	}
}

// mistake is a usage error that points to the help.
func (f *flagSet) mistake(format string, args ...any) error {
	return usageError("%s\nSee '%s --help'.", fmt.Sprintf(format, args...), f.Name())
}

func (f *flagSet) helpText() string {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage: %s\n\n%s\n", f.help.usage, f.help.about)
	place, groups := 0, f.groups
	f.VisitAll(func(flag *pflag.Flag) {
		if len(groups) > 0 && groups[0].first == place {
			fmt.Fprintf(&text, "\n%s:\n", groups[0].title)
			groups = groups[1:]
		}
		place++
		if !flag.Hidden {
			text.WriteString(helpLine(describeFlag(flag)))
		}
	})
	if f.help.sections != "" {
		fmt.Fprintf(&text, "\n%s", f.help.sections)
	}
	if len(f.help.examples) > 0 {
		fmt.Fprintf(&text, "\nExamples:\n  %s\n", strings.Join(f.help.examples, "\n  "))
	}
	return text.String()
}

func describeFlag(flag *pflag.Flag) (form, meaning string) {
	form, meaning = "--"+flag.Name, flag.Usage
	if flag.Shorthand != "" {
		form = "-" + flag.Shorthand + ", " + form
	}
	if rest, named := strings.CutPrefix(meaning, "`"); named {
		value, rest, _ := strings.Cut(rest, "` ")
		form, meaning = form+" "+value, rest
	}
	return form, meaning
}

// helpLine lays out one row of a list in the help.
func helpLine(term, meaning string) string { return fmt.Sprintf("  %-21s %s\n", term, meaning) }
