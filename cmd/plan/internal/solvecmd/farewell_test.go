package solvecmd

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/exit"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
	"github.com/cairn-planner/cairn/internal/tasktest"
)

// The watchdog prints a farewell and writes nothing, so all must be in place before.
func TestTheFarewellHasThePartialPlanAndTheWarnings(t *testing.T) {
	path := filepath.Join(t.TempDir(), "part")
	r := newRun(&commandLine{json: true, partialPath: &path})
	_, r.watch = watchdog.Start(time.Now(), watchdog.Limits{}, r.farewell)
	defer r.watch.Release()
	var err error
	r.partialFile, err = preparePartialFile(path, nil, nil)
	require.NoError(t, err)
	check := new(lateCheck)
	check.domain, check.problem = tasktest.Example(t, "cases/why-forgotten-initial-fact").Sources()
	check.try(t.Context(), firstCheckWork)
	r.mu.Lock()
	r.check = check
	r.mu.Unlock()

	partial := &cairn.Partial{Reached: 1, Goals: 2, Resisting: []string{"(b)"}, Entry: 2, Entries: 2, Steps: []string{"(get-a)"}}
	r.onProgress(cairn.Progress{Stage: "searching", Partial: partial})
	farewell := r.farewell(&watchdog.StopError{Code: exit.OutOfMemory, What: "out of memory"})

	const howFar = "reached 1 of 2 goals, but not the next: (b), in agenda entry 2 of 2\n"
	assert.Equal(t, exit.OutOfMemory, farewell.Code)
	assert.Contains(t, string(farewell.Stderr), "plan: "+howFar+"plan: "+path+" has the steps")
	assert.Contains(t, string(farewell.Stderr), "warning: ")
	assert.Contains(t, string(farewell.Stdout), `"plan":null`)
	assert.Contains(t, string(farewell.Stdout), `"partial":{"goals_reached":1,"goals":2,"entry":2,"entries":2,"resisting":["(b)"],"steps":["(get-a)"]}`)
	written, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, partialHeader+howFar+"(get-a)\n; the goal is not reached\n", string(written))
}
