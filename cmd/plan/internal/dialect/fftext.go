package dialect

import (
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/cairn-planner/cairn"
)

// emptyPlanStep is for PDDLGym, which takes an output without steps for a failure, and drops this step. It
// reads standard output and standard error as one stream. Callers that keep them apart, like planutils, would
// copy the step into the plan.
const emptyPlanStep = "ff: all that is left is step 0: REACH-GOAL\n"

func streamsAreMerged() bool {
	stdout, outErr := os.Stdout.Stat()
	stderr, errErr := os.Stderr.Stat()
	return outErr == nil && errErr == nil && os.SameFile(stdout, stderr)
}

// FFText writes a result as FF would. It is empty unless there is a plan, or proof that there is none.
func FFText(result *cairn.Result, elapsed time.Duration) []byte {
	var text []byte
	switch stats := result.Stats; {
	case result.Status == cairn.Solved:
		text = appendFFPlan(text, result.Plan)
	case result.Status != cairn.Unsolvable:
		return nil
	case stats.Evaluated+stats.TimeSteps == 0:
		return fmt.Appendf(text, "\nff: goal can be simplified to FALSE. No plan will solve it\n\n%s", ffReason(result))
	default:
		text = fmt.Appendf(text, "\nbest first search space empty! problem proven unsolvable.\n\n%s", ffReason(result))
	}
	return appendFFTimes(text, result.Stats, elapsed)
}

// ffReason has no digit before a colon, by which planutils finds the steps on standard output.
func ffReason(result *cairn.Result) string {
	if result.Reason == "" {
		return ""
	}
	return partDigitsFrom(":", strings.TrimRight(result.Reason, "\n")) + "\n"
}

func appendFFPlan(text []byte, plan cairn.Plan) []byte {
	if len(plan.Steps) == 0 {
		text = append(text, "\nff: goal can be simplified to TRUE. The empty plan solves it\n"...)
		if streamsAreMerged() {
			text = append(text, emptyPlanStep...)
		}
	}
	text = append(text, "\nff: found legal plan as follows\n\n"...)
	label := "step"
	for i, step := range plan.Steps {
		text = fmt.Appendf(text, "%4s %4d: %s\n", label, i, upperASCII(strings.Trim(step, "()")))
		label = ""
	}
	if !plan.UnitCost {
		text = fmt.Appendf(text, "plan cost: %f\n", plan.Cost)
	}
	return text
}

// upperASCII spares other letters, which a caller in C could not turn back.
func upperASCII(name string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' {
			return r - 'a' + 'A'
		}
		return r
	}, name)
}

// appendFFTimes has FF's six lines, which callers take by their place. Where Cairn has no such figure it is 0.
func appendFFTimes(text []byte, stats cairn.Stats, elapsed time.Duration) []byte {
	return fmt.Appendf(text, `

time spent: %7.2f seconds instantiating %d easy, 0 hard action templates
            %7.2f seconds reachability analysis, yielding %d facts and %[2]d actions
            %7.2[5]f seconds creating final representation with %[4]d relevant facts
            %7.2[6]f seconds building connectivity graph
            %7.2f seconds searching, evaluating %d states, to a max depth of 0
            %7.2f seconds total time

`, stats.ParseTime.Seconds(), stats.Actions, stats.GroundTime.Seconds(), stats.Facts, 0.0,
		stats.AgendaTime.Seconds(), stats.SearchTime.Seconds(), stats.Evaluated, elapsed.Seconds())
}

// UnlikeFFSteps changes a message so that none of it is taken for a step. Some callers read standard error
// too, and take whatever follows a digit, a colon and a space, as in "domain.pddl:12:25: error".
func UnlikeFFSteps(message string) string { return partDigitsFrom(": ", message) }

// partDigitsFrom puts a space between each digit and a mark that follows it.
func partDigitsFrom(mark, message string) string {
	var changed strings.Builder
	for i := range len(message) {
		if i > 0 && '0' <= message[i-1] && message[i-1] <= '9' && strings.HasPrefix(message[i:], mark) {
			changed.WriteByte(' ')
		}
		changed.WriteByte(message[i])
	}
	return changed.String()
}
