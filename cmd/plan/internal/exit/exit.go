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

// A Meaning is what a code says.
type Meaning struct {
	Code     Code
	Status   string // in JSON output and in results files
	Sentence string // in the man page
}

// Meanings lists the codes in ascending order.
var Meanings = []Meaning{
	{OK, "solved", "A plan was found, or another command succeeded."},
	{InvalidPlan, "error", "The plan given to plan validate is not valid."},
	{Unsolvable, "unsolvable", "It is proved that there is no plan."},
	{GaveUp, "gave-up", "The search gave up, and there may be a plan."},
	{OutOfMemory, "out-of-memory", "Out of memory."},
	{OutOfTime, "out-of-time", "Out of time."},
	{BadPDDL, "bad-pddl", "A mistake in the input."},
	{Internal, "error", "A fault in Cairn."},
	{Unsupported, "unsupported", "A feature beyond classical planning, or beyond the chosen search."},
	{Usage, "error", "A wrong command line, or a path that cannot be read or written."},
	{Interrupted, "interrupted", "Stopped by SIGINT."},
	{Terminated, "interrupted", "Stopped by SIGTERM."},
}

// Status returns the word for a planner's exit code.
func (c Code) Status() string {
	for _, meaning := range Meanings {
		if meaning.Code == c {
			return meaning.Status
		}
	}
	return "error"
}
