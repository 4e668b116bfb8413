package pddl_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
)

func TestReadsEveryCompetitionTask(t *testing.T) {
	for _, name := range slices.Concat(tasktest.SharedProblems(t, "*/*"), tasktest.SharedProblems(t, "blocks")) {
		_, _, err := parse(t, tasktest.Shared(t, name))
		require.NoError(t, err, name)
	}
}
