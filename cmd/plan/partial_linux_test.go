package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/generate"
)

// forgottenCrane is an endless search that one missing fact would make short.
func forgottenCrane() generate.Task {
	task := endlessSearch()
	task.Domain = strings.Replace(task.Domain, "(:predicates", "(:predicates (crane)", 1)
	task.Domain = strings.Replace(task.Domain, "(:action", "(:action hoist :parameters (?a ?b) :precondition (crane) :effect (on ?a ?b)) (:action", 1)
	return task
}

func requirePartialPlan(t *testing.T, folder, name string) {
	t.Helper()
	text := readFile(t, folder, name)
	assert.Regexp(t, `^; PARTIAL PLAN, NOT A SOLUTION: reached \d+ of 40 goals`, text)
	assert.NotContains(t, text, "; cost")
	assert.Contains(t, runPlan(t, folder, 1, "validate", "--json", "domain.pddl", "problem.pddl", name).stdout.String(), "goal")
}

func TestALimitSaysHowFarTheRunGotAndWhatCheckWould(t *testing.T) {
	t.Parallel()
	folder := folderWith(t, forgottenCrane())
	var run *process
	withGrowingLimit(t, func(seconds string) bool {
		run = runPlan(t, folder, 23, "--json", "--time-limit", seconds, "--partial-plan", "part", "domain.pddl", "problem.pddl", "plan")
		return strings.Contains(run.stderr.String(), "of 40 goals") && strings.Contains(run.stderr.String(), `"hoist" can never apply`)
	})
	assert.Regexp(t, `plan: reached \d+ of 40 goals, but not the next: \(on .*, in agenda entry \d+ of 40\nplan: part has the steps`, run.stderr.String())
	requirePartialPlan(t, folder, "part")
	assert.NoFileExists(t, filepath.Join(folder, "plan"))

	var object struct {
		Plan    []string
		Partial struct {
			Goals int
			Steps []string
		}
	}
	require.NoError(t, json.Unmarshal([]byte(run.stdout.String()), &object))
	assert.Nil(t, object.Plan)
	assert.Equal(t, 40, object.Partial.Goals)
	assert.Len(t, object.Partial.Steps, strings.Count(readFile(t, folder, "part"), "\n("))
	assert.Contains(t, run.stdout.String(), "can never apply")
}

func TestEvenAKilledRunLeavesAPartialPlan(t *testing.T) {
	t.Parallel()
	folder := folderWith(t, endlessSearch())
	run := newProcess(t, folder, "plan", "--time-limit", "60", "--memory-limit", "2G", "--partial-plan", "part", "domain.pddl", "problem.pddl")
	require.NoError(t, run.Start())
	require.Eventually(t, func() bool {
		_, err := os.Stat(filepath.Join(folder, "part"))
		return err == nil
	}, time.Minute, 10*time.Millisecond)
	require.NoError(t, run.Process.Signal(syscall.SIGKILL))
	run.finish(t)
	requirePartialPlan(t, folder, "part")
}
