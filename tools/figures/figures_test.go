package main

import (
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
)

func TestFillRegion(t *testing.T) {
	page, err := fillRegion("a\n<!-- x -->\nold\n<!-- end -->\nb\n<!-- y -->\n<!-- end -->\n", "x", "new\n")
	require.NoError(t, err)
	assert.Equal(t, "a\n<!-- x -->\nnew\n<!-- end -->\nb\n<!-- y -->\n<!-- end -->\n", page)
	_, err = fillRegion(page, "z", "")
	assert.EqualError(t, err, `the page has no region "z"`)
}

func TestThePageHasEveryRegion(t *testing.T) {
	page, err := os.ReadFile(tasktest.Path("docs/paper.md"))
	require.NoError(t, err)
	for _, figure := range figures {
		_, err := fillRegion(string(page), figure.region, "")
		assert.NoError(t, err)
	}
}

func TestParcplanHasThePapersAgendaAndPlanLength(t *testing.T) {
	lab := &lab{timeLimit: time.Hour}
	figure := lab.figure8()
	require.NoError(t, lab.err)
	assert.Contains(t, figure, `    1: (on-table b11 t1) (on-table b21 t2)
    2: (on b12 b11) (on b22 b21) (on-table b31 t3)
    3: (on b13 b12) (on b23 b22) (on b32 b31)
    4: (on b14 b13) (on b24 b23)
`)
	assert.Contains(t, figure, "| +G | 20 [20] |")
}

func TestRowsWithoutTheirTasksSaySo(t *testing.T) {
	lab := &lab{taskFolder: t.TempDir(), timeLimit: time.Hour}
	assert.Contains(t, lab.figure7(), "| bull | skipped [61] | skipped [2] | skipped [1] |")
	assert.Contains(t, lab.figure9(), "| bw_large_b | skipped [18] | skipped [22] |")
	assert.NoError(t, lab.err)
}

func TestAgendaRelevanceAndLinearisationSolveTheLargeTasks(t *testing.T) {
	lab := &lab{timeLimit: time.Hour}
	assert.Equal(t, 158, lab.solve(stack(80), withGRL).length())
	assert.True(t, lab.solve(tyres(10), withGRL).solved())
	lab.taskFolder = tasktest.SharedPath(t, "tasks")
	for _, letter := range []string{"a", "b", "c", "d"} {
		assert.True(t, lab.solve(lab.large(letter), withGRL).solved(), letter)
	}
	assert.NoError(t, lab.err)
}
