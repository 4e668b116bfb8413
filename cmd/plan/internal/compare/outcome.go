package compare

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/exit"
	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
	"github.com/cairn-planner/cairn/cmd/plan/internal/supervisor"
)

// outcomeOfExit says how a planner that ended by itself fared, if it turns out to have no plan.
func (e *Experiment) outcomeOfExit(ctx context.Context, report supervisor.Report, files workspace) (status, detail string) {
	stdout, stderr := tail(filepath.Join(files.folder, supervisor.StdoutFile)), tail(filepath.Join(files.folder, supervisor.StderrFile))
	status = statusOfExit(report.ExitCode)
	if status == results.NoPlan || status == results.Crash {
		if code, line := findLastWords(stdout + "\n" + stderr + "\n" + report.Detail); line != "" {
			// FF also says "syntax error" of action costs, and of a list that is too long for its parser.
			if code == exit.BadPDDL && e.isWellFormed(ctx, files) {
				code = exit.Unsupported
			}
			return code.Status(), firstLine(line)
		}
	}
	if status == results.Crash || status == results.Error {
		detail = strings.TrimSuffix(report.Detail+": "+lastLine(stderr), ": ")
	}
	return status, detail
}

// ownCodeFor holds the exit codes of Fast Downward that plan does not have.
var ownCodeFor = map[int]exit.Code{
	10:       exit.Unsolvable,  // said by the translator
	20:       exit.OutOfMemory, // in the translator
	21:       exit.OutOfTime,   // in the translator
	24:       exit.OutOfTime,   // a portfolio, whose parts ran out of memory or time until its time was up
	33:       exit.Usage,       // the search refused its input
	37:       exit.Unsupported, // by the driver
	128 + 24: exit.OutOfTime,   // SIGXCPU in a child, as a shell passes it on
	256 - 24: exit.OutOfTime,   // and as Python does
}

// statusOfExit reads Fast Downward's codes, which include those of plan and of Powerlifted's search.
func statusOfExit(code int) string {
	switch own := cmp.Or(ownCodeFor[code], exit.Code(code)); {
	case own == exit.OK:
		return results.NoPlan
	case own.IsVerdict(), own == exit.BadPDDL, own == exit.Unsupported, own == exit.Usage:
		return own.Status()
	default:
		return results.Crash
	}
}

// lastWords lists the phrases by which a planner tells an outcome that its exit code does not. They are
// looked for whatever the command is called, since it may be a script. The first that is found counts.
var lastWords = []struct {
	meaning exit.Code
	phrases []string
}{
	// FF exits with 0 after any search, and with 1 for all else.
	{exit.Unsolvable, []string{"problem proven unsolvable", "No plan will solve it"}},
	{exit.OutOfMemory, []string{"NO MEMORY in file"}},
	{exit.GaveUp, []string{"increase MAX_"}}, // a table of fixed size is full
	{exit.Unsupported, []string{"not an ADL problem"}},
	{exit.BadPDDL, []string{
		": syntax error in line", "check input files", "used in domain definition", "declared twice!",
		"declared to use unknown or empty type", "does not match type of arg", "type mismatch in initial state",
	}},

	// Powerlifted exits with 1 whatever stopped its translator, and with 255 at its own time limit.
	{exit.Unsolvable, []string{"Initial state is unsolvable!"}},
	{exit.OutOfMemory, []string{"Translator ran out of memory"}},
	{exit.OutOfTime, []string{"Translator hit the time limit", "Iteration ran out of time"}},
	{exit.Unsupported, []string{"not supported yet", "are not supported.", "fluents not supported"}},
	{exit.BadPDDL, []string{
		"Error: Could not parse", "Error in Action", "Error in domain specification", "Error in initial state",
		"Undeclared predicate:", "used with wrong arity",
	}},

	// Any planner, under ulimit -t.
	{exit.OutOfTime, []string{"signal: CPU time limit exceeded", "signal: cputime limit exceeded"}},
}

// findLastWords returns the line of a log that tells the outcome, or "".
func findLastWords(log string) (meaning exit.Code, line string) {
	for _, words := range lastWords {
		for _, phrase := range words.phrases {
			if at := strings.LastIndex(log, phrase); at >= 0 {
				line, _, _ = strings.Cut(log[strings.LastIndexByte(log[:at], '\n')+1:], "\n")
				return words.meaning, strings.Trim(line, " \a\r\t")
			}
		}
	}
	return 0, ""
}

// tail returns the end of what a program printed: enough for a verdict, and the statistics or the
// traceback after it.
func tail(path string) string {
	const size = 8 << 10
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()                  //nolint:errcheck // only read from
	_, _ = file.Seek(-size, io.SeekEnd) // a shorter file is read whole
	text, _ := io.ReadAll(file)
	return strings.TrimSpace(string(text))
}

// firstLine returns as much of a text as fits in a record's detail.
func firstLine(text string) string {
	const maxDetail = 300
	line, _, _ := strings.Cut(text, "\n")
	return strings.ToValidUTF8(line[:min(len(line), maxDetail)], "?")
}

func lastLine(text string) string { return firstLine(text[strings.LastIndexByte(text, '\n')+1:]) }
