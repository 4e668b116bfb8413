// Package dialect lets plan stand in for other planners: it reads their flags as its own, and writes
// what their callers expect to read. See docs/integrations.md.
package dialect

import (
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
)

// Format is whom the output is for.
type Format int

// The formats.
const (
	Plain Format = iota
	FF
	VSCode
)

var formatWords = []string{Plain: "plain", FF: "ff", VSCode: "vscode"}

// FormatFlag defines --format, which the help leaves out.
func FormatFlag(flags *base.FlagSet, format *Format) {
	base.ChoiceFlag(flags, format, "format", "", formatWords)
	flags.Lookup("format").Hidden = true
}

// A speaker is the flags of one planner, and what they were set to.
type speaker interface {
	define(flags *base.FlagSet)
	// hint says what to use in place of a flag that is not taken, or returns "".
	hint(flag, value string) string
	// translate sets plan's own flags, and returns plan's own operands.
	translate(flags *base.FlagSet, call *Call) (operands []string, err error)
}

// A Call holds what a command line says beyond plan's own flags.
type Call struct {
	Note     string // tells the user what runs in place of another planner
	MostCost string // a bound as it was given, if a plan may cost just that
}

// Parse reads a command line for planning. It leaves the flags and operands as if plan's own had been
// typed.
func Parse(flags *base.FlagSet, args []string) (call Call, err error) {
	words := args
	if end := slices.Index(args, "--"); end >= 0 {
		words = args[:end]
	}
	var planner speaker = new(downward)
	if speaksFF(words) {
		planner = &ff{weighsH: followedByNumber(words, "-h")}
	}
	for i, word := range words {
		flag, value, attached := strings.Cut(word, "=")
		if !attached && i+1 < len(words) {
			value = words[i+1]
		}
		if hint := planner.hint(flag, value); hint != "" {
			return call, flags.Mistake("%s", hint)
		}
	}
	planner.define(flags)
	if err := flags.ParseFlags(args); err != nil {
		return call, err
	}
	operands, err := planner.translate(flags, &call)
	if err == nil && call.MostCost != "" {
		err = allowCostsUpTo(flags, call.MostCost)
	}
	if err != nil {
		return call, err
	}
	return call, flags.Parse(slices.Concat([]string{"--"}, operands))
}

// hiddenFlag defines a flag with a value. One whose name is a letter is written with one dash.
func hiddenFlag(flags *base.FlagSet, name string, set func(string) error) {
	letter := ""
	if len(name) == 1 {
		letter = name
	}
	flags.FuncP(name, letter, "", set)
	flags.Lookup(name).Hidden = true
}

// synonym defines a second name for one of plan's own flags.
func synonym(flags *base.FlagSet, name, own string) {
	hiddenFlag(flags, name, flags.Lookup(own).Value.Set)
}

func keepIn(target *string) func(string) error {
	return func(value string) error {
		*target = value
		return nil
	}
}
