package results

import (
	"bytes"
	"encoding/csv"
	"strconv"
	"strings"
)

// CSV returns the records as a table whose columns are named like the JSON fields. Only an experiment with
// seeds has a column for them.
func CSV(records []Record) []byte {
	rows := [][]string{{
		"config", "domain", "problem", "digest", "series", "size", "status", "seconds", "peak_mib", "steps", "cost",
		"evaluated", "actions_tried", "exit_code", "detail", "command", "time_limit_seconds", "memory_limit_mib", "version",
		"first_plan_seconds",
	}}
	for _, r := range records {
		size := &r.Size
		if r.Series == "" {
			size = nil
		}
		rows = append(rows, []string{
			asText(r.Config), asText(r.Domain), asText(r.Problem), asText(r.Digest), asText(r.Series), number(size),
			asText(r.Status), number(&r.Seconds), number(&r.PeakMiB), number(r.Steps), number(r.Cost),
			number(r.Evaluated), number(r.ActionsTried), number(r.ExitCode), asText(r.Detail), asText(r.Command),
			number(&r.TimeLimit), number(&r.MemoryLimitMiB), asText(r.Version), number(r.FirstPlanSeconds),
		})
	}
	if HaveSeeds(records) {
		rows[0] = append(rows[0], "seed")
		for i, r := range records {
			rows[i+1] = append(rows[i+1], strconv.FormatUint(r.Seed, 10))
		}
	}
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(rows) // a buffer takes everything
	return text.Bytes()
}

// asText keeps a spreadsheet from running a name as a formula.
func asText(name string) string {
	if strings.IndexAny(strings.TrimLeft(name, " "), "=+-@\t\r\n") == 0 {
		return "'" + name
	}
	return name
}

func number[N int | int64 | float64](value *N) string {
	if value == nil {
		return ""
	}
	return strconv.FormatFloat(float64(*value), 'f', -1, 64)
}
