package base

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/cmd/plan/internal/exit"
	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
	"github.com/cairn-planner/cairn/pddl"
)

// An exitError is an error with an exit code of its own. Without a message, it has been reported.
type exitError struct {
	code    exit.Code
	message string
}

func (e *exitError) Error() string { return e.message }

// Failure returns an error that ends the program with the given code.
func Failure(code exit.Code, format string, args ...any) error {
	return &exitError{code, fmt.Sprintf(format, args...)}
}

// UsageError is for a wrong command line, or a path that cannot be read or written.
func UsageError(format string, args ...any) error { return Failure(exit.Usage, format, args...) }

// PrintAndExit prints what was asked for in place of a command's work. The error that it returns ends the program.
func PrintAndExit(text string) error { return cmp.Or[error](WriteStdout([]byte(text)), &exitError{}) }

// ExitWith ends the program with a code, when all has been said.
func ExitWith(code exit.Code) error {
	if code == exit.OK {
		return nil
	}
	return &exitError{code: code}
}

// ExitCode returns the exit code for what a command returned.
func ExitCode(err error) exit.Code {
	var (
		explicit *exitError
		stop     *watchdog.StopError
		badFile  *outfile.Error
	)
	switch {
	case err == nil:
		return exit.OK
	case errors.As(err, &explicit):
		return explicit.code
	case errors.As(err, &stop):
		return stop.Code
	case errors.As(err, &badFile):
		return exit.Usage
	case errors.Is(err, analysis.ErrTooLarge):
		return exit.OutOfMemory
	case errors.Is(err, pddl.ErrUnsupported):
		return exit.Unsupported
	case errors.Is(err, pddl.ErrInvalid):
		return exit.BadPDDL
	default:
		return exit.Internal
	}
}

// ErrorText returns the lines that tell the user of an error.
func ErrorText(err error) string {
	var diagnostics *pddl.ErrorList
	switch {
	case err == nil || err.Error() == "":
		return ""
	case errors.As(err, &diagnostics):
		return diagnostics.Error() + "\n"
	case ExitCode(err) == exit.Internal:
		return "plan: " + err.Error() + "\nThis is a fault in Cairn. Please report it, with the input files.\n"
	default:
		return "plan: " + err.Error() + "\n"
	}
}

// ReportError prints what a command returned, and gives the exit code for it.
func ReportError(err error) exit.Code {
	if text := ErrorText(err); text != "" {
		fmt.Fprint(os.Stderr, text)
	}
	return ExitCode(err)
}
