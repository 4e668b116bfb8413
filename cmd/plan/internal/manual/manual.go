// Package manual writes the man page and the shell completions from the commands' own flags.
package manual

import (
	"slices"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/internal/xslices"
)

// A Manual describes the whole program.
type Manual struct {
	main        command
	subcommands []command
}

type command struct {
	name, summary string
	base.Description
}

// New asks plan itself, and each of its subcommands, for their flags.
func New(plan func(args []string) error, subcommands []base.Command) *Manual {
	m := &Manual{main: command{Description: base.Describe(plan)}}
	for _, c := range subcommands {
		m.subcommands = append(m.subcommands, command{c.Name, c.Summary, base.Describe(c.Run)})
	}
	return m
}

func (m *Manual) subcommandNames() []string {
	return xslices.Map(m.subcommands, func(c command) string { return c.name })
}

func (c command) flags() []base.Flag {
	var flags []base.Flag
	for _, group := range c.Groups {
		flags = append(flags, group.Flags...)
	}
	return append(flags, base.Flag{Name: "help", Letter: "h", Meaning: "print the help"})
}

func takesPath(flag base.Flag) bool { return slices.Contains([]string{"FILE", "FOLDER"}, flag.Value) }
