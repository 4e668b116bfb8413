package comparecmd

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
)

// outHint returns advice for an --out that is named like a report, or "".
func outHint(path string) string {
	switch extension := strings.ToLower(filepath.Ext(path)); extension {
	case ".csv", ".html", ".svg":
		return fmt.Sprintf("--out writes JSON lines, whatever the file is called; did you mean --%s %s?", extension[1:], path)
	default:
		return ""
	}
}

// howToResume words the way on from an interrupt. Runs that no results file holds are saved first.
func howToResume(log *results.Log, done []results.Record) string {
	if log != nil && log.IsResumable() {
		return "the same command resumes"
	}
	if len(done) > 0 {
		if path, err := rescue(done); err == nil {
			return "to resume, repeat the command with --out " + path
		}
	}
	return "with --out FILE, a repeated command resumes where it stopped"
}

func rescue(records []results.Record) (path string, err error) {
	file, err := os.CreateTemp("", "plan-compare-*.jsonl")
	if err != nil {
		return "", err
	}
	return file.Name(), errors.Join(results.Write(file, records...), file.Close())
}
