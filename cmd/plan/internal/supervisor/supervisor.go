// Package supervisor runs a program under limits, measures it, and leaves none of its processes behind.
//
// Each run has a supervisor: a small process of its own between the caller and the program. It adopts
// the program's orphans, so it knows which processes belong to the run. It holds a pipe from the
// caller, so it notices even when the caller is killed, and clears up.
package supervisor

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"syscall"
	"time"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// Flag is the argument at which plan becomes a supervisor, by calling Serve.
const Flag = "--supervisor"

// The files in a job's folder that get the program's output.
const (
	StdoutFile = "stdout.log"
	StderrFile = "stderr.log"
)

// MaxOutput is how much a program may print, so that a runaway does not fill the disk.
const MaxOutput = 256 * units.MiB

const pollInterval = 20 * time.Millisecond

// A Job is a program to run.
type Job struct {
	Command []string
	Folder  string // where it runs; removed if the caller gives up or dies
	Time    time.Duration
	Memory  units.Bytes // for all its processes together
}

// An Ending says what ended a job.
type Ending int

// The endings.
const (
	Exited Ending = iota
	OutOfTime
	OutOfMemory
	TooMuchOutput
	NotStarted
	abandoned
)

// A Report is what the supervisor saw.
type Report struct {
	Ending   Ending
	ExitCode int    // -1 if the program did not exit by itself
	Detail   string // like "exit status 3" or "signal: segmentation fault"
	Started  time.Time
	Elapsed  time.Duration
	Peak     units.Bytes
	// Overran is set if the program turned out, after its end, to have passed the memory limit. It is the
	// last time at which the program was seen within that limit.
	Overran time.Time
}

// Run does a job under a supervisor, which is the program plan started with Flag. When the
// context ends, the job is killed and the error is the context's cause.
func Run(ctx context.Context, plan string, job Job) (Report, error) {
	var stdout, stderr bytes.Buffer
	supervisor := exec.CommandContext(ctx, plan, Flag)
	supervisor.Stdout, supervisor.Stderr, supervisor.SysProcAttr = &stdout, &stderr, ownGroup()
	lifeline, err := supervisor.StdinPipe()
	if err != nil {
		return Report{}, err
	}
	supervisor.Cancel = lifeline.Close
	if err = supervisor.Start(); err == nil {
		err = errors.Join(json.NewEncoder(lifeline).Encode(job), supervisor.Wait())
	}
	if ctx.Err() != nil {
		return Report{}, context.Cause(ctx)
	}
	var report Report
	if err == nil {
		err = json.Unmarshal(stdout.Bytes(), &report)
	}
	if err != nil {
		return Report{}, fmt.Errorf("lost the supervisor of the run: %w %s", err, bytes.TrimSpace(stderr.Bytes()))
	}
	return report, nil
}

// Serve is the main function of a supervisor. It reads a job from standard input, and takes the end of
// that input as the order to give up.
func Serve() error {
	var job Job
	if err := json.NewDecoder(os.Stdin).Decode(&job); err != nil || len(job.Command) == 0 {
		return base.UsageError("no job on standard input")
	}
	ctx, giveUp := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer giveUp()
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin)
		giveUp()
	}()
	// An ignored signal would stay ignored in the program; one that is handled does not.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	report, err := keep(ctx, job)
	if err != nil {
		return err
	}
	if report.Ending == abandoned {
		return errors.Join(context.Cause(ctx), os.RemoveAll(job.Folder))
	}
	return json.NewEncoder(os.Stdout).Encode(report)
}

func keep(ctx context.Context, job Job) (Report, error) {
	var logs [2]*os.File
	for i, name := range []string{StdoutFile, StderrFile} {
		log, err := os.Create(filepath.Join(job.Folder, name))
		if err != nil {
			return Report{}, err
		}
		defer log.Close() //nolint:errcheck // only the program writes to it
		logs[i] = log
	}
	program := exec.Command(job.Command[0], job.Command[1:]...)
	program.Dir, program.Stdout, program.Stderr = job.Folder, logs[0], logs[1]

	family := adopt(program)
	start := time.Now()
	if err := program.Start(); err != nil {
		return Report{Ending: NotStarted, ExitCode: -1, Detail: err.Error()}, nil
	}
	report := Report{Started: start}
	exited := make(chan struct{})
	go func() {
		_ = program.Wait() // the state says it all
		report.Elapsed = time.Since(start)
		close(exited)
	}()

	samples := sampling{lastWithin: start}
	ending := supervise(ctx, job, family, logs, exited, &samples)
	family.killProgram()
	<-exited
	family.killOrphans()

	report.Ending, report.Peak = ending, max(samples.peak, family.peak())
	report.ExitCode, report.Detail = program.ProcessState.ExitCode(), program.ProcessState.String()
	if ending == Exited && report.Peak > job.Memory {
		report.Ending, report.Overran = OutOfMemory, samples.lastWithin // between two samples
	}
	return report, nil
}

// A sampling is what was seen of a program's memory.
type sampling struct {
	peak       units.Bytes
	lastWithin time.Time // the limit
}

// supervise returns when the program has exited or has to be killed.
func supervise(ctx context.Context, job Job, family *family, logs [2]*os.File, exited <-chan struct{}, samples *sampling) Ending {
	deadline, poll := time.After(job.Time), time.Tick(pollInterval)
	for {
		select {
		case <-exited:
			return Exited
		case <-ctx.Done():
			return abandoned
		case <-deadline:
			return OutOfTime
		case <-poll:
		}
		now, resident := time.Now(), family.resident()
		if samples.peak = max(samples.peak, resident); resident > job.Memory {
			return OutOfMemory
		} else if resident > 0 {
			samples.lastWithin = now
		}
		if sizeOf(logs[0])+sizeOf(logs[1]) > MaxOutput {
			return TooMuchOutput
		}
	}
}

func sizeOf(file *os.File) units.Bytes {
	info, err := file.Stat()
	if err != nil {
		return 0
	}
	return units.Bytes(info.Size())
}
