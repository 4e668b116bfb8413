package pddl_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
)

func TestReadsEveryCompetitionTask(t *testing.T) {
	for _, name := range slices.Concat(tasktest.SharedProblems(t, "*/*"), tasktest.SharedProblems(t, "blocks")) {
		domain, problem := tasktest.Shared(t, name).Sources()
		_, warnings, err := pddl.Parse(t.Context(), domain, problem)
		require.NoError(t, err, name)
		for _, warning := range warnings {
			t.Log(name, warning.Message)
		}
	}
}
