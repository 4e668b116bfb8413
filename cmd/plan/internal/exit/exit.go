// Package exit names the exit codes of plan. They follow Fast Downward's, which experiment scripts
// already know.
package exit

// Code is the exit code of a process.
type Code int

// The codes.
const (
	OK          Code = 0
	InvalidPlan Code = 1
	Unsolvable  Code = 11
	GaveUp      Code = 12
	OutOfMemory Code = 22
	OutOfTime   Code = 23
	BadPDDL     Code = 31
	Internal    Code = 32
	Unsupported Code = 34
	Usage       Code = 36  // also a path that cannot be read or written
	Interrupted Code = 130 // 128 + SIGINT, as shells report it
	Terminated  Code = 143 // 128 + SIGTERM
)

// IsVerdict reports whether a planner's run went as it should, with or without a plan.
func (c Code) IsVerdict() bool {
	return c == OK || c == Unsolvable || c == GaveUp || c == OutOfMemory || c == OutOfTime
}

// Status returns the word for a planner's exit code in JSON output and in results files.
func (c Code) Status() string {
	switch c {
	case OK:
		return "solved"
	case Unsolvable:
		return "unsolvable"
	case GaveUp:
		return "gave-up"
	case OutOfMemory:
		return "out-of-memory"
	case OutOfTime:
		return "out-of-time"
	case BadPDDL:
		return "bad-pddl"
	case Unsupported:
		return "unsupported"
	case Interrupted, Terminated:
		return "interrupted"
	default:
		return "error"
	}
}
