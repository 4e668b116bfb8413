// Package dialect lets plan stand in for other planners: it reads their flags as its own, and writes
// what their callers expect to read. See docs/integrations.md.
package dialect

import (
	"path/filepath"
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
	Downward
)

var formatWords = []string{Plain: "plain", FF: "ff", VSCode: "vscode", Downward: "downward"}

// flag is the argument that chooses the format.
func (f Format) flag() string { return "--format=" + formatWords[f] }

// FormatFlag defines --format, which the help leaves out.
func FormatFlag(flags *base.FlagSet, format *Format) {
	base.ChoiceFlag(flags, format, "format", "", formatWords)
	flags.Lookup("format").Hidden = true
}

// ArgsUnderName returns the arguments of a program that was started under a name, and whether that name is
// another planner's.
func ArgsUnderName(program string, args []string) ([]string, bool) {
	var format Format
	switch strings.TrimSuffix(strings.ToLower(filepath.Base(program)), ".exe") {
	case "ff":
		format = FF
	case "fast-downward", "fast-downward.py":
		format = Downward
	default:
		return args, false
	}
	return slices.Concat([]string{format.flag()}, args), true
}

// A speaker is the flags of one planner, and what they were set to.
type speaker interface {
	// define adds the planner's flags, and returns the arguments that are to be parsed as flags and operands.
	define(flags *base.FlagSet, args []string) []string
	// translate sets plan's own flags, and returns plan's own operands.
	translate(flags *base.FlagSet, call *Call) (operands []string, err error)
}

// A Call holds what a command line says beyond plan's own flags.
type Call struct {
	Note     string // tells the user what runs in place of another planner
	MostCost string // a bound as it was given, if a plan may cost just that

	StalePlanFile string // a plan file that must not outlive the start of the run, whatever comes of that
	CleansUpOnly  bool   // there is no task, and nothing to do but remove StalePlanFile
}

// Parse reads a command line for planning. It leaves the flags and operands as if plan's own had been
// typed.
func Parse(flags *base.FlagSet, args []string) (call Call, err error) {
	var planner speaker = new(downward)
	if speaksFF(args) {
		planner = new(ff)
	}
	if err := flags.ParseFlags(planner.define(flags, args)); err != nil {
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

// beforeOperands returns the arguments that may be flags: those before a "--".
func beforeOperands(args []string) []string {
	if end := slices.Index(args, "--"); end >= 0 {
		return args[:end]
	}
	return args
}

// asksFor reports whether the arguments choose a format.
func asksFor(format Format, args []string) bool {
	words := beforeOperands(args)
	i := slices.Index(words, "--format")
	return slices.Contains(words, format.flag()) || i >= 0 && i+1 < len(words) && words[i+1] == formatWords[format]
}

// setUnlessGiven sets one of plan's own flags, unless the command line has.
func setUnlessGiven(flags *base.FlagSet, name, value string) error {
	if flags.Changed(name) {
		return nil
	}
	return flags.Set(name, value)
}

// foreign is the usage of another planner's flags, which tells them from plan's own.
const foreign = "see docs/integrations.md"

// hiddenFlag defines a flag with a value.
func hiddenFlag(flags *base.FlagSet, name string, set func(string) error) {
	flags.FuncP(name, letterOf(name), foreign, set)
	flags.Lookup(name).Hidden = true
}

// hiddenSwitch defines a flag without a value.
func hiddenSwitch(flags *base.FlagSet, name string) {
	flags.BoolP(name, letterOf(name), false, foreign)
	flags.Lookup(name).Hidden = true
}

// letterOf lets a flag whose name is one letter be written with one dash.
func letterOf(name string) string {
	if len(name) == 1 {
		return name
	}
	return ""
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
