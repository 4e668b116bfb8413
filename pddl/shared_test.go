package pddl_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
)

func TestReadsEveryClassicalTask(t *testing.T) {
	for _, name := range slices.Concat(tasktest.SharedProblems(t, "*/*"), tasktest.SharedProblems(t, "blocks")) {
		_, _, err := parse(t, tasktest.Shared(t, name))
		if suite, _, _ := strings.Cut(name, "/"); !slices.Contains([]string{"numeric", "temporal", "wild"}, suite) {
			require.NoError(t, err, name)
		}
	}
}
