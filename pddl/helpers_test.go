package pddl_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
)

// edit is a list of pairs: some text that occurs in the domain or the problem, and its replacement.
type edit []string

// edited returns an example with the first occurrence of each text replaced.
func edited(tb testing.TB, example string, pairs edit) tasktest.Text {
	tb.Helper()
	text := tasktest.Example(tb, example)
	for ; len(pairs) > 0; pairs = pairs[2:] {
		target := &text.Domain
		if !strings.Contains(*target, pairs[0]) {
			target = &text.Problem
		}
		require.Contains(tb, *target, pairs[0])
		*target = strings.Replace(*target, pairs[0], pairs[1], 1)
	}
	return text
}

func parse(tb testing.TB, text tasktest.Text) (*pddl.Task, []pddl.Diagnostic, error) {
	tb.Helper()
	domain, problem := text.Sources()
	return pddl.Parse(tb.Context(), domain, problem)
}

// errorsOf returns the errors of a task that must have some.
func errorsOf(tb testing.TB, text tasktest.Text, kind error) []pddl.Diagnostic {
	tb.Helper()
	task, _, err := parse(tb, text)
	require.ErrorIs(tb, err, kind)
	require.Nil(tb, task)
	var list *pddl.ErrorList
	require.ErrorAs(tb, err, &list)
	return list.Diagnostics
}

// brief renders diagnostics as "domain:3:14 message", one a line.
func brief(diagnostics []pddl.Diagnostic) string {
	lines := make([]string, len(diagnostics))
	for i, d := range diagnostics {
		lines[i] = fmt.Sprintf("%s:%d:%d %s", strings.TrimSuffix(d.File, ".pddl"), d.Line, d.Column, d.Message)
	}
	return strings.Join(lines, "\n")
}
