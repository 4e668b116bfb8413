package main

import (
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// TestCases runs testdata/cases. Each folder has a task, and a file "expect" with these lines:
//
//	exit N       the exit code
//	step (...)   the plan, a line for each step
//	plan REGEXP  or a pattern for the steps, joined by spaces
//	cost N       the plan's cost
//	says REGEXP  found on standard error, ignoring case
func TestCases(t *testing.T) {
	entries, err := os.ReadDir(example(t, "cases"))
	require.NoError(t, err)
	require.NotEmpty(t, entries)
	for _, entry := range entries {
		if entry.IsDir() {
			t.Run(entry.Name(), func(t *testing.T) {
				t.Parallel()
				checkCase(t, example(t, "cases", entry.Name()))
			})
		}
	}
}

func checkCase(t *testing.T, folder string) {
	t.Helper()
	expected := map[string][]string{}
	for line := range strings.Lines(readFile(t, folder, "expect")) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), " ")
		expected[key] = append(expected[key], value)
	}
	code, err := strconv.Atoi(expected["exit"][0])
	require.NoError(t, err)
	run := runPlan(t, folder, code, "domain.pddl", "problem.pddl")

	pattern := regexp.QuoteMeta(strings.Join(expected["step"], " "))
	if expected["plan"] != nil {
		pattern = expected["plan"][0]
	}
	steps, _, _ := strings.Cut(run.stdout.String(), "; cost = ")
	assert.Regexp(t, "^(?:"+pattern+")$", strings.Join(strings.Fields(steps), " "))
	for _, cost := range expected["cost"] {
		assert.Contains(t, run.stdout.String(), "; cost = "+cost+" ")
	}
	for _, pattern := range expected["says"] {
		assert.Regexp(t, "(?i)"+pattern, run.stderr.String())
	}
}
