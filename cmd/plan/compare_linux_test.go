package main

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
	"github.com/cairn-planner/cairn/internal/generate"
)

// hangingPlanner starts a child and a daemon, notes all three ids beside the problem, and hangs. It
// exits at once when that note is already there.
const hangingPlanner = `note=$(dirname "$1")/pids
[ -e "$note" ] && exit 12
sleep 600 & child=$!
daemon=$(setsid sleep 600 >/dev/null & echo $!)
echo $$ $child $daemon > pids && mv pids "$note"
wait
`

func readRecords(t *testing.T, folder string) map[string]results.Record {
	t.Helper()
	records, err := results.Read(filepath.Join(folder, "r.jsonl"))
	require.NoError(t, err)
	byConfig := map[string]results.Record{}
	for _, record := range records {
		require.NotContains(t, byConfig, record.Config, "recorded twice")
		byConfig[record.Config] = record
	}
	return byConfig
}

func exists(path ...string) bool {
	_, err := os.Stat(filepath.Join(path...))
	return err == nil
}

func eventually(t *testing.T, what string, condition func() bool) {
	t.Helper()
	require.Eventually(t, condition, time.Minute, 5*time.Millisecond, what)
}

func TestAHangIsOneRowAndLeavesNoProcess(t *testing.T) {
	t.Parallel()
	var folder string
	withGrowingLimit(t, func(seconds string) bool {
		folder = folderWith(t, generate.Gripper(1))
		writeFile(t, folder, "hang.sh", hangingPlanner)
		runPlan(t, folder, 0, "compare", ".", "--time-limit", seconds, "--out", "r.jsonl", "--config", "own=", "--external", "hang=sh hang.sh {problem}")
		assert.Equal(t, "out-of-time", readRecords(t, folder)["hang"].Status)
		return exists(folder, "pids")
	})
	for pid := range strings.FieldsSeq(readFile(t, folder, "pids")) {
		assert.NoDirExists(t, "/proc/"+pid)
	}
}

func TestAStoppedExperimentClearsUpAndResumes(t *testing.T) {
	t.Parallel()
	for signal, code := range map[syscall.Signal]int{syscall.SIGKILL: -1, syscall.SIGINT: 130} {
		folder, scratch := folderWith(t, generate.Gripper(1)), t.TempDir()
		writeFile(t, folder, "hang.sh", hangingPlanner)
		args := []string{"compare", ".", "--out", "r.jsonl", "--config", "own=", "--external", "hang=sh hang.sh {problem}"}
		first := newProcess(t, folder, "plan", args...)
		first.Env = append(os.Environ(), "TMPDIR="+scratch)
		require.NoError(t, first.Start())
		eventually(t, "the second run starts", func() bool { return exists(folder, "pids") })
		assert.Contains(t, runPlan(t, folder, 36, args...).stderr.String(), "another plan compare is writing")

		require.NoError(t, first.Process.Signal(signal))
		assert.Equal(t, code, first.finish(t))
		for pid := range strings.FieldsSeq(readFile(t, folder, "pids")) {
			eventually(t, "the planner is killed", func() bool { return !exists("/proc", pid) })
		}
		eventually(t, "the run's folder is removed", func() bool {
			entries, _ := os.ReadDir(scratch)
			return len(entries) == 0
		})
		require.Len(t, readRecords(t, folder), 1)

		writeFile(t, folder, "r.jsonl", readFile(t, folder, "r.jsonl")+`{"format":1,"config":"ha`)
		assert.Contains(t, runPlan(t, folder, 0, args...).stderr.String(), "Resuming: 1 of 2")
		records := readRecords(t, folder)
		assert.Equal(t, "solved", records["own"].Status)
		assert.Equal(t, "gave-up", records["hang"].Status)
	}
}

func TestMemoryOfChildProcessesCounts(t *testing.T) {
	t.Parallel()
	folder := folderWith(t, generate.Gripper(1))
	// Each dd fills a buffer, and holds it while it waits for a reader that never reads.
	writeFile(t, folder, "hog.sh", `for i in 1 2 3; do dd if=/dev/zero bs=40M count=1 | sleep 600 & done; wait`)
	writeFile(t, folder, "brief.sh", `dd if=/dev/zero of=/dev/null bs=60M count=1; exit 12`)
	runPlan(t, folder, 0, "compare", ".", "--memory-limit", "100M", "--out", "r.jsonl", "--config", "own=",
		"--external", "hog=sh hog.sh {problem}", "--external", "brief=sh brief.sh {problem}")

	records := readRecords(t, folder)
	assert.Equal(t, "out-of-memory", records["hog"].Status)
	assert.Greater(t, records["hog"].PeakMiB, 100.0)
	assert.Equal(t, "gave-up", records["brief"].Status)
	assert.InDelta(t, 65, records["brief"].PeakMiB, 5)
}
