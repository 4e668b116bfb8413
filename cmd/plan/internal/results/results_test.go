package results

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cairn-planner/cairn/internal/tasktest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func record(config, problem, status string) Record {
	return Record{Format: 1, Config: config, Listing: Listing{Task: Task{"d", problem, "00", 0}}, Status: status}
}

func appendAll(t *testing.T, path string, records ...Record) (earlier []Record) {
	t.Helper()
	log, earlier, err := OpenLog(path)
	require.NoError(t, err)
	for _, record := range records {
		require.NoError(t, log.Append(record))
	}
	require.NoError(t, log.Close())
	return earlier
}

func TestAFileCutAtAnyByteResumesToTheSameContent(t *testing.T) {
	path := filepath.Join(t.TempDir(), "r.jsonl")
	records := []Record{record("a", "p1", Crash), record("a", "p2", NoPlan)}
	appendAll(t, path, records...)
	whole, err := os.ReadFile(path)
	require.NoError(t, err)

	for length := range whole {
		require.NoError(t, os.Truncate(path, int64(length)))
		earlier, err := Read(path)
		require.NoError(t, err)
		assert.Equal(t, earlier, appendAll(t, path, records[len(earlier):]...))
		resumed, err := os.ReadFile(path)
		require.NoError(t, err)
		require.Equal(t, string(whole), string(resumed), "cut at %d", length)
	}
}

// Each file was written by the first version with its format, and must never be written anew.
func TestAFileOfEachFormatOpensWhole(t *testing.T) {
	for format := 1; format <= latestFormat; format++ {
		checkOpensWhole(t, tasktest.Path(fmt.Sprintf("testdata/results-format-%d.jsonl", format)))
	}
}

func checkOpensWhole(t *testing.T, path string) {
	t.Helper()
	records, err := Read(path)
	require.NoError(t, err)
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	lines := slices.Collect(bytes.Lines(text))
	require.Len(t, records, 12)
	require.Len(t, lines, len(records))
	require.Equal(t, records, Merge(records), "each is a run of its own")

	for i, line := range lines {
		var stored, opened map[string]any
		require.NoError(t, json.Unmarshal(line, &stored))
		written, err := json.Marshal(records[i])
		require.NoError(t, err)
		require.NoError(t, json.Unmarshal(written, &opened))
		assert.Subset(t, opened, stored, "line %d", i+1)
	}
}

func TestForeignTextIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"notes without a line end":      "r:1: this is not a result of plan compare",
		"\n{\"a\":1}\n":                 "r:2: this is not a result of plan compare",
		"{\"format\":1,\"conf\n{}\n":    "r:1: this is not a result of plan compare",
		`{"format":3,"config":{"x":1}}`: "r:1: the format is 3, and this version reads only up to 2",
	} {
		_, _, err := parse("r", []byte(text))
		assert.EqualError(t, err, want)
	}
}

func TestMergeKeepsTheLastRecordOfARun(t *testing.T) {
	first, other, again := record("a", "p1", Crash), record("b", "p1", Crash), record("a", "p1", NoPlan)
	again.TimeLimit = 5
	assert.Equal(t, []Record{again, other}, Merge([]Record{first, other, again}))
	assert.Equal(t, []string{"a"}, MixedConfigs([]Record{first, other, again, first, again}))
}

func TestCSVKeepsNamesAsText(t *testing.T) {
	r := record("=1+1", `say "a,b"`, Solved)
	r.Domain, r.Seconds, r.Steps, r.Cost = " @cmd", 0.25, new(3), new(4.5)
	rows := strings.Split(string(CSV([]Record{r})), "\n")
	assert.Equal(t, `'=1+1,' @cmd,"say ""a,b""",00,,,solved,0.25,0,3,4.5,,,,,,0,0,,`, rows[1])
	assert.Equal(t, strings.Count(rows[1], ",")-1, strings.Count(rows[0], ","))
}
