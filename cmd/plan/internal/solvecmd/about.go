package solvecmd

import (
	"fmt"
	"runtime"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/manual"
)

// about holds the flags that print something about the program, in place of planning.
type about struct {
	version, manPage bool
	shell            manual.Shell
}

func (a *about) define(flags *base.FlagSet) {
	flags.Group("About plan")
	flags.BoolVar(&a.version, "version", false, "print the version")
	flags.BoolVar(&a.manPage, "man", false, "print the man page")
	base.ChoiceFlag(flags, &a.shell, "completion", "`SHELL` print the completions for bash, zsh or fish", manual.ShellWords)
}

// text returns what was asked for, or nil.
func (a *about) text(flags *base.FlagSet, others []base.Command) []byte {
	plan := func(args []string) error { return Run(args, others) }
	switch {
	case a.version:
		return fmt.Appendf(nil, "plan (Cairn) %s %s %s/%s\n", base.Version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	case a.manPage:
		return manual.New(plan, others).ManPage()
	case flags.Changed("completion"):
		return manual.New(plan, others).Completion(a.shell)
	default:
		return nil
	}
}
