package comparecmd

import (
	"path/filepath"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
	"github.com/cairn-planner/cairn/cmd/plan/internal/report"
	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
	"github.com/cairn-planner/cairn/cmd/plan/internal/sniff"
)

// exportPaths is where the reports go; "" for those that are not wanted.
type exportPaths struct {
	html, csv, svg string
}

// exports holds the report files, checked before the first run.
type exports []export

type export struct {
	file   *outfile.File
	render func([]results.Record) []byte // nil if there is nothing to show
}

var errNoSeries = base.UsageError("--svg needs a series: generated tasks, or problems named like stack-20 and stack-40")

func prepareExports(paths exportPaths, outPath string, inputs []string) (exports, error) {
	var prepared exports
	taken := map[string]bool{absolute(outPath): true}
	for _, wanted := range []struct {
		path   string
		render func([]results.Record) []byte
	}{{paths.csv, results.CSV}, {paths.html, report.HTML}, {paths.svg, report.ScalingSVG}} {
		if wanted.path == "" {
			continue
		}
		if taken[absolute(wanted.path)] {
			return nil, base.UsageError("%s is named for two outputs", wanted.path)
		}
		taken[absolute(wanted.path)] = true
		file, err := outfile.Prepare(wanted.path, append([]string{outPath}, inputs...)...)
		if err != nil {
			return nil, err
		}
		if file.IsRegular() && (sniff.HoldsPDDL(wanted.path) || holdsResults(wanted.path)) {
			return nil, base.UsageError("cannot write %s: that would overwrite a task or a results file", wanted.path)
		}
		prepared = append(prepared, export{file, wanted.render})
	}
	return prepared, nil
}

func absolute(path string) string {
	path, _ = filepath.Abs(path) // without a current folder, the write fails anyway
	return path
}

// holdsResults guards against a mistake like "--report --csv shard-*.jsonl".
func holdsResults(path string) bool {
	records, _ := results.Read(path)
	return len(records) > 0
}

// write makes the files, and prints the table unless one of them has taken standard output.
func (e exports) write(records []results.Record) error {
	table := report.Table(records)
	for _, export := range e {
		content := export.render(records)
		if content == nil {
			return errNoSeries
		}
		if err := export.file.Write(content); err != nil {
			return err
		}
		if export.file.IsStdout() {
			table = nil
		}
	}
	return base.WriteStdout(table)
}
