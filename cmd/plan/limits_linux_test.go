package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/cairn-planner/cairn/internal/generate"
)

// endlessSearch is quick to ground, and its plan is too long to find.
func endlessSearch() generate.Task { return generate.Hanoi(40) }

// endlessGrounding has 30^8 actions, and its plan needs them all.
func endlessGrounding() generate.Task {
	const tuple = "?a ?b ?c ?d ?e ?f ?g ?h"
	var objects strings.Builder
	for i := range 30 {
		fmt.Fprintf(&objects, " o%d", i)
	}
	return generate.Task{
		Domain: fmt.Sprintf(`(define (domain marks) (:requirements :adl) (:predicates (marked %[1]s))
			(:action mark :parameters (%[1]s) :effect (marked %[1]s)))`, tuple),
		Problem: fmt.Sprintf(`(define (problem all) (:domain marks) (:objects %[2]s) (:init)
			(:goal (forall (%[1]s) (marked %[1]s))))`, tuple, objects.String()),
	}
}

func TestTimeLimitHoldsInEveryStage(t *testing.T) {
	t.Parallel()
	for stage, task := range map[string]generate.Task{"grounding": endlessGrounding(), "searching": endlessSearch()} {
		folder := folderWith(t, task)
		writeFile(t, folder, "old.plan", "precious")
		withGrowingLimit(t, func(seconds string) bool {
			run := runPlan(t, folder, 23, "--time-limit", seconds, "domain.pddl", "problem.pddl", "old.plan")
			assert.Contains(t, run.stderr.String(), ": reached the limit of "+seconds+" s")
			assert.Empty(t, run.stdout.String())
			assert.Equal(t, "precious", readFile(t, folder, "old.plan"))
			return strings.Contains(run.stderr.String(), "out of time while "+stage+": ")
		})
	}
}

func TestTimeLimitEndsARunThatIsStuckReading(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	require.NoError(t, unix.Mkfifo(filepath.Join(folder, "silent"), 0o600))

	run := runPlan(t, folder, 23, "--json", "--time-limit", "50ms", "silent", "silent")
	assert.Equal(t, "out-of-time", run.status(t))
	assert.Contains(t, run.stderr.String(), "out of time while reading")
	for _, command := range []string{"check silent", "validate silent silent silent"} {
		run := runPlan(t, folder, 23, strings.Fields(command+" --time-limit 50ms")...)
		assert.Equal(t, "plan: out of time: reached the limit of 0.05 s\n", run.stderr.String())
	}
}

// How far past the limit a run gets depends on the machine's load; the watchdog has a benchmark for that.
func TestMemoryLimitEndsTheRunOnceItIsReached(t *testing.T) {
	t.Parallel()
	run := runPlan(t, folderWith(t, endlessGrounding()), 22, "--json", "--memory-limit", "200M", "domain.pddl", "problem.pddl")
	assert.Equal(t, "out-of-memory", run.status(t))
	assert.Contains(t, run.stderr.String(), "out of memory while grounding: reached the limit of 200 MiB")
	peakMiB := run.ProcessState.SysUsage().(*syscall.Rusage).Maxrss / 1024
	assert.GreaterOrEqual(t, peakMiB, int64(196))
}

// skipUnderRaceDetector is for tests under ulimit -v, where the detector has no room for its shadow memory.
func skipUnderRaceDetector(t *testing.T) {
	t.Helper()
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector needs more address space")
	}
}

func TestAddressSpaceLimitIsTheDefaultMemoryLimit(t *testing.T) {
	skipUnderRaceDetector(t)
	t.Parallel()
	run := newProcess(t, folderWith(t, endlessGrounding()), "sh", "-c",
		"ulimit -v 1572864; MALLOC_ARENA_MAX=1 GOMAXPROCS=2 exec plan --quiet domain.pddl problem.pddl")
	assert.Equal(t, 22, run.finish(t))
	assert.Regexp(t, `^plan: out of memory while grounding: .* 1\.5 GiB \(ulimit -v\)\n$`, run.stderr.String())
}

// The runtime reserves address space before main, in steps that fail in different ways.
func TestEveryUlimitGivesAPlanOrAMessage(t *testing.T) {
	skipUnderRaceDetector(t)
	t.Parallel()
	folder := example(t, "courier")
	limits := []string{"-d 200000", "-v 4000000"}
	for kib := 100_000; kib <= 1_400_000; kib += 50_000 {
		limits = append(limits, fmt.Sprint("-v ", kib))
	}
	codes := map[string]int{}
	for _, limit := range limits {
		run := newProcess(t, folder, "sh", "-c", "ulimit "+limit+"; MALLOC_ARENA_MAX=1 GOMAXPROCS=2 exec plan -q domain.pddl problem.pddl")
		if codes[limit] = run.finish(t); codes[limit] != 0 {
			assert.Equal(t, 22, codes[limit], limit)
			assert.Regexp(t, `^(runtime/cgo: .*\n)*plan: out of memory.*ulimit.*\n$`, run.stderr.String(), limit)
		}
	}
	assert.Equal(t, 22, codes["-v 100000"])
	assert.Zero(t, codes["-v 4000000"])
}

func TestDeepNestingIsRefusedUnderAnAddressSpaceLimit(t *testing.T) {
	skipUnderRaceDetector(t)
	t.Parallel()
	folder := folderWith(t, generate.Task{Domain: "(define (domain deep) " + strings.Repeat("(", 1_000_000), Problem: ""})
	run := newProcess(t, folder, "sh", "-c", "ulimit -v 4000000; GOMAXPROCS=2 exec plan domain.pddl problem.pddl")
	assert.Equal(t, 31, run.finish(t))
	assert.Regexp(t, `domain.pddl:1:\d+: error: .*nest`, run.stderr.String())
}

// signalAfter starts a process, and signals it once a line with some text is on its standard error.
func signalAfter(t *testing.T, p *process, text string, signal os.Signal) {
	t.Helper()
	p.Stderr = nil
	stderr, err := p.StderrPipe()
	require.NoError(t, err)
	require.NoError(t, p.Start())
	// A lost signal then fails the test, and does not hang it.
	defer time.AfterFunc(time.Minute, func() { _ = p.Process.Kill() }).Stop()
	for lines := bufio.NewScanner(io.TeeReader(stderr, &p.stderr)); lines.Scan(); {
		if signal != nil && strings.Contains(lines.Text(), text) {
			_ = p.Process.Signal(signal) // it may have ended by itself
			signal = nil
		}
	}
}

func TestSignalsEndTheRunWithItsStatistics(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		signal syscall.Signal
		code   int
		status string
	}{{syscall.SIGINT, 130, "interrupted"}, {syscall.SIGTERM, 143, "interrupted"}, {syscall.SIGXCPU, 23, "out-of-time"}} {
		// Otherwise a search on the schemas may come first, and the signal may find the ground task's goals being ordered.
		run := newProcess(t, folderWith(t, endlessSearch()), "plan", "--json", "--verbose", "--grounding", "whole", "domain.pddl", "problem.pddl")
		signalAfter(t, run, "] searching", test.signal)
		assert.Equal(t, test.code, run.finish(t))
		assert.Contains(t, run.stderr.String(), "while searching: got "+unix.SignalName(test.signal))
		assert.Contains(t, run.stderr.String(), "evaluated")
		assert.Equal(t, test.status, run.status(t))
	}
}

func TestAnytimeLeavesItsBestPlanAtASignal(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGXCPU} {
		folder := folderWith(t, generate.Logistics(30, 1))
		run := newProcess(t, folder, "plan", "--anytime", "domain.pddl", "problem.pddl", "best")
		signalAfter(t, run, "] found", signal)
		require.Equal(t, 0, run.finish(t), run.stderr.String())
		assert.Equal(t, readFile(t, folder, "best"), run.stdout.String())
		assert.Regexp(t, `Stopped looking for a cheaper plan: .* \(got SIG[A-Z]+\)`, run.stderr.String())
		runPlan(t, folder, 0, "validate", "domain.pddl", "problem.pddl", "best")
	}
}

func TestAnytimeNumbersItsPlansAndClearsAnEarlierSeries(t *testing.T) {
	t.Parallel()
	const earlier, last = "(old)\n; cost = 1 (unit cost)\n", 60
	folder := folderWith(t, generate.Gripper(4))
	for n := 1; n < last; n++ {
		writeFile(t, folder, fmt.Sprint("best.", n), earlier)
	}
	writeFile(t, folder, fmt.Sprint("best.", last), "my notes")
	run := runPlan(t, folder, 0, "--anytime", "--search", "ehc", "--linearize", "on", "domain.pddl", "problem.pddl", "best")

	series, err := filepath.Glob(filepath.Join(folder, "best.*"))
	require.NoError(t, err)
	count := len(series) - 1
	require.Greater(t, count, 1)
	for n := 2; n <= count; n++ {
		steps := func(n int) int { return strings.Count(readFile(t, folder, fmt.Sprint("best.", n)), "\n") }
		assert.Less(t, steps(n), steps(n-1))
	}
	assert.Equal(t, run.stdout.String(), readFile(t, folder, fmt.Sprint("best.", count)))
	assert.Equal(t, run.stdout.String(), readFile(t, folder, "best"))
	assert.Equal(t, "my notes", readFile(t, folder, fmt.Sprint("best.", last)))
}

func TestClosedPipeIsAnError(t *testing.T) {
	t.Parallel()
	reader, writer, err := os.Pipe()
	require.NoError(t, err)
	require.NoError(t, reader.Close())
	run := newProcess(t, example(t, "courier"), "plan", "domain.pddl", "problem.pddl")
	run.Stdout = writer
	assert.Equal(t, 36, run.finish(t))
	assert.Equal(t, "plan: cannot write to standard output: broken pipe\n", run.stderr.String())
	require.NoError(t, writer.Close())
}

func TestTerminalGetsOneLiveLine(t *testing.T) {
	t.Parallel()
	screen, terminal := openTerminal(t)
	run := newProcess(t, folderWith(t, endlessSearch()), "plan", "--grounding", "whole", "domain.pddl", "problem.pddl")
	run.Stderr, run.Env = terminal, append(os.Environ(), "TERM=xterm")
	require.NoError(t, run.Start())
	require.NoError(t, terminal.Close())

	require.NoError(t, screen.SetReadDeadline(time.Now().Add(time.Minute)))
	shown := bufio.NewReader(screen)
	for line := ""; !strings.Contains(line, "states/s"); {
		var err error
		line, err = shown.ReadString('\r')
		require.NoError(t, err)
		require.NotContains(t, line, "\n")
	}
	require.NoError(t, run.Process.Signal(os.Interrupt))
	rest, _ := io.ReadAll(shown) // the end of a terminal is an error
	assert.Equal(t, 130, run.finish(t))
	assert.Regexp(t, `\r \x1b\[J\rplan: interrupted while searching`, string(rest))
}

func openTerminal(t *testing.T) (screen, terminal *os.File) {
	t.Helper()
	fd, err := unix.Open("/dev/ptmx", unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		t.Skip("no pseudo-terminals:", err)
	}
	screen = os.NewFile(uintptr(fd), "screen")
	t.Cleanup(func() { _ = screen.Close() })
	require.NoError(t, unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(fd, unix.TIOCGPTN)
	require.NoError(t, err)
	terminal, err = os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	require.NoError(t, err)
	return screen, terminal
}
