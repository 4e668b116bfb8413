package watchdog

import (
	"context"
	"maps"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/cairn-planner/cairn/cmd/plan/internal/exit"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// A StopError is a reason to end the work early. It is the cause of the watchdog's context.
type StopError struct {
	Code   exit.Code
	What   string // like "out of time"
	Detail string // like "reached the limit of 30 s"
}

func (s *StopError) Error() string { return s.What + ": " + s.Detail }

// A Farewell is the output and exit code of a process that is ended from outside its work.
type Farewell struct {
	Stdout, Stderr []byte
	Code           exit.Code
}

type reason int

const (
	timeLimit reason = iota
	memoryLimit
	memoryRefused
	cpuLimit
	cpuSignal
	interrupted
	terminated
	reasonCount
)

// signalReasons holds the signals that stop the work.
var signalReasons = withCPUSignal(map[os.Signal]reason{os.Interrupt: interrupted, syscall.SIGTERM: terminated})

func notifyOfStops(signals chan<- os.Signal) {
	signal.Notify(signals, slices.Collect(maps.Keys(signalReasons))...)
}

func newStops(limits Limits) *[reasonCount]StopError {
	return &[reasonCount]StopError{
		timeLimit:     {exit.OutOfTime, "out of time", "reached the limit of " + units.Duration(limits.Time)},
		memoryLimit:   {exit.OutOfMemory, "out of memory", "reached the limit of " + limits.Memory.String()},
		memoryRefused: {exit.OutOfMemory, "out of memory", "the system refused to give more"},
		cpuLimit:      {exit.OutOfTime, "out of time", "reached the limit of processor time"},
		cpuSignal:     {exit.OutOfTime, "out of time", "got SIGXCPU"},
		interrupted:   {exit.Interrupted, "interrupted", "got SIGINT"},
		terminated:    {exit.Terminated, "interrupted", "got SIGTERM"},
	}
}

// OnSignal returns a context that a signal ends with a StopError, and a function that stops listening. It
// is for work that has to clear up, and so must not be ended from outside.
func OnSignal(parent context.Context) (context.Context, func()) {
	ctx, cancel := context.WithCancelCause(parent)
	signals := make(chan os.Signal, 1)
	notifyOfStops(signals)
	go func() {
		select {
		case received := <-signals:
			cancel(&newStops(Limits{})[signalReasons[received]])
		case <-ctx.Done():
		}
	}()
	return ctx, func() {
		signal.Stop(signals)
		cancel(nil)
	}
}
