// Plan finds a plan for a task in classical PDDL, and has subcommands that check, explain, generate
// and compare. See docs/cli.md.
package main

import (
	"os"
	"os/signal"
	"runtime"
	"slices"
	"syscall"

	"github.com/cairn-planner/cairn/cmd/plan/internal/agendacmd"
	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/checkcmd"
	"github.com/cairn-planner/cairn/cmd/plan/internal/comparecmd"
	"github.com/cairn-planner/cairn/cmd/plan/internal/dialect"
	"github.com/cairn-planner/cairn/cmd/plan/internal/generatecmd"
	"github.com/cairn-planner/cairn/cmd/plan/internal/sniff"
	"github.com/cairn-planner/cairn/cmd/plan/internal/solvecmd"
	"github.com/cairn-planner/cairn/cmd/plan/internal/supervisor"
	"github.com/cairn-planner/cairn/cmd/plan/internal/validatecmd"
)

// releaseVersion is set by the Makefile, from git.
var releaseVersion string

// commands lists what may follow "plan", in the order of the help.
var commands = []base.Command{
	{Name: "validate", Summary: "check a plan against its task", Run: validatecmd.Run},
	{Name: "check", Summary: "report mistakes in a domain and a problem, without planning", Run: checkcmd.Run},
	{Name: "agenda", Summary: "print the goal agenda, and explain it", Run: agendacmd.Run},
	{Name: "compare", Summary: "run several planners on many tasks, and report", Run: comparecmd.Run},
	{Name: "generate", Summary: "write a task of any size", Run: generatecmd.Run},
}

func main() {
	runtime.MemProfileRate = 0 // linking the CPU profiler turns the sampling of allocations on
	growStack()
	signal.Ignore(syscall.SIGPIPE) // so that a closed pipe is an error that can be reported
	base.ReleaseVersion = releaseVersion
	os.Exit(int(base.ReportError(dispatch(os.Args[0], os.Args[1:]))))
}

// growStack makes room at once, while there are few frames to move. Growing in steps, deep in the work,
// takes a tenth of a small run.
//
//go:noinline
func growStack() {
	var frame [40 << 10]byte
	runtime.KeepAlive(&frame)
}

func dispatch(program string, args []string) error {
	if args, standsIn := dialect.ArgsUnderName(program, args); standsIn || len(args) == 0 {
		return solvecmd.Run(args, commands)
	}
	switch args[0] {
	case supervisor.Flag:
		return supervisor.Serve()
	case "help":
		args = slices.Concat(args[1:], []string{"--help"})
	}
	if args[0] == "solve" && !sniff.HoldsPDDL(args[0]) {
		return solvecmd.Run(args[1:], commands)
	}
	for _, command := range commands {
		if args[0] == command.Name {
			return command.Run(args[1:])
		}
	}
	return solvecmd.Run(args, commands)
}
