package validate

import (
	"fmt"
	"strings"
)

// plan is a sequence of steps, which count from 1. It keeps only their text, since there may be millions.
type plan struct {
	length int
	step   func(number int) string // the words of a step, without its parentheses
	// withNext reports whether a step has the time stamp of the next. It is nil for a plan without stamps.
	withNext func(number int) bool
}

// planOf takes steps like "(stack a b)".
func planOf(steps []string) plan {
	return plan{length: len(steps), step: func(number int) string { return bare(steps[number-1]) }}
}

func bare(step string) string {
	return strings.TrimSuffix(strings.TrimPrefix(strings.TrimSpace(step), "("), ")")
}

// name renders a step, such as "(stack a b)".
func (p plan) name(number int) string {
	return "(" + strings.Join(appendWords(nil, p.step(number)), " ") + ")"
}

// mention names a step in a sentence.
func (p plan) mention(number int) string { return fmt.Sprintf("step %d, %s,", number, p.name(number)) }

func (p plan) blame(number int, fault *Error) *Error {
	fault.Step, fault.Action = number, p.name(number)
	return fault
}

// appendWords appends the words of a step in lower case, without its comments.
func appendWords(words []string, step string) []string {
	for at := 0; at < len(step); at++ {
		start := at
		for at < len(step) && step[at] > ' ' && step[at] != ';' {
			at++
		}
		if at > start {
			words = append(words, strings.ToLower(step[start:at]))
		}
		if at < len(step) && step[at] == ';' {
			at += lineLength(step[at:])
		}
	}
	return words
}

// lineLength returns the length of the first line of a text, without its end.
func lineLength(text string) int {
	if length := strings.IndexAny(text, "\r\n"); length >= 0 {
		return length
	}
	return len(text)
}
