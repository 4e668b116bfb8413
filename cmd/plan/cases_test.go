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

// TestCases runs testdata/cases. CONTRIBUTING.md lists the lines of a case's file "expect".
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
	arguments := append(expected["run"], "domain.pddl problem.pddl")[0]
	run := runPlan(t, folder, code, strings.Fields(arguments)...)

	pattern := regexp.QuoteMeta(strings.Join(expected["step"], " "))
	if expected["plan"] != nil {
		pattern = expected["plan"][0]
	}
	steps := regexp.MustCompile(`(?m)^\(.*`).FindAllString(run.stdout.String(), -1)
	assert.Regexp(t, "^(?:"+pattern+")$", strings.Join(steps, " "))
	for _, cost := range expected["cost"] {
		assert.Contains(t, run.stdout.String(), "; cost = "+cost+" ")
	}
	for _, pattern := range expected["says"] {
		assert.Regexp(t, "(?i)"+pattern, run.stderr.String())
	}
	for _, pattern := range expected["prints"] {
		assert.Regexp(t, "(?i)"+pattern, run.stdout.String())
	}
	for _, pattern := range expected["never"] {
		assert.NotRegexp(t, "(?i)"+pattern, run.stdout.String()+run.stderr.String())
	}
}
