package validate

import (
	"strconv"
	"strings"
)

// planInLog returns the part of a planner's log that holds its last plan. The lines around that could be
// taken for steps, or start like a label. Any other text is returned whole.
func planInLog(text string) (start, end int, isLog bool) {
	if start, end, isLog = downwardPlan(text); isLog {
		return start, end, true
	}
	const opening, closing = "ff: found legal plan as follows", "time spent:"
	if start = lastPhrase(text, opening); start < 0 {
		return 0, len(text), false
	}
	start += len(opening)
	plan, _, _ := strings.Cut(text[start:], closing)
	return start, start + len(plan), true
}

// downwardPlan finds the N lines before Fast Downward's "Plan length: N step(s).", if each ends in a cost.
func downwardPlan(text string) (start, end int, found bool) {
	const summary = "Plan length: "
	at := lastPhrase(text, summary)
	if at < 0 {
		return 0, 0, false
	}
	count, _, _ := strings.Cut(text[at+len(summary):], " step(s)")
	steps, err := strconv.Atoi(count)
	if err != nil {
		return 0, 0, false
	}
	end = lineStart(text, at)
	for start = end; ; steps-- {
		before := strings.TrimRight(text[:start], " \t\r\n")
		if _, hasCost := cutCost(before[lineStart(before, len(before)):]); !hasCost {
			return start, end, steps == 0
		}
		start = lineStart(before, len(before))
	}
}

func lineStart(text string, at int) int { return strings.LastIndexAny(text[:at], "\r\n") + 1 }

// lastPhrase returns where a phrase occurs last, or -1 if that is nowhere or in a comment.
func lastPhrase(text, phrase string) int {
	if !strings.Contains(text, phrase) { // much faster than the search from the end
		return -1
	}
	at := strings.LastIndex(text, phrase)
	if strings.Contains(text[lineStart(text, at):at], ";") {
		return -1
	}
	return at
}

// cutCost takes a cost such as "(1)", or a duration such as "[1.0]", off the end of a line.
func cutCost(line string) (rest string, found bool) {
	space := strings.LastIndexAny(line, " \t")
	last := line[space+1:]
	if space < 0 || len(last) < 3 {
		return line, false
	}
	if closing := strings.TrimLeft(last[1:], digits); last[0] == '(' && closing == ")" || last[0] == '[' && closing == "]" {
		return line[:space], true
	}
	return line, false
}
