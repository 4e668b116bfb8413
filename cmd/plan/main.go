// Plan finds a plan for a task in classical PDDL, and has subcommands that check, explain, generate
// and compare. See docs/cli.md.
package main

import (
	"os"
	"os/signal"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// started is what time limits count from.
var started = time.Now()

// A command is one way to call the program.
type command struct {
	name    string
	summary string
	run     func(args []string) error
}

// subcommands lists what may follow "plan", in the order of the help. One without a summary is for
// the program's own use.
func subcommands() []command {
	return []command{
		{"validate", "check a plan against its task", runValidate},
		{"check", "report mistakes in a domain and a problem, without planning", runCheck},
		{"agenda", "print the goal agenda, and explain it", runAgenda},
		{"compare", "run several planners on many tasks, and report", runCompare},
		{"generate", "write a task of any size", runGenerate},
		{keeperCommand, "", runKeeper},
	}
}

func main() {
	runtime.MemProfileRate = 0 // linking the CPU profiler turns the sampling of allocations on
	growStack()
	signal.Ignore(syscall.SIGPIPE) // so that a closed pipe is an error that can be reported
	os.Exit(int(reportError(dispatch(os.Args[1:]))))
}

// growStack makes room at once, while there are few frames to move. Growing in steps, deep in the work,
// takes a tenth of a small run.
//
//go:noinline
func growStack() {
	var frame [40 << 10]byte
	runtime.KeepAlive(&frame)
}

func dispatch(args []string) error {
	if len(args) == 0 {
		return runSolve(args)
	}
	if args[0] == "help" {
		args = slices.Concat(args[1:], []string{"--help"})
	}
	for _, subcommand := range subcommands() {
		if args[0] == subcommand.name {
			return subcommand.run(args[1:])
		}
	}
	return runSolve(args)
}
