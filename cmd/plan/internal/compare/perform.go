package compare

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cairn-planner/cairn/cmd/plan/internal/exit"
	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
	"github.com/cairn-planner/cairn/cmd/plan/internal/supervisor"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

const (
	// ownGrace lets plan stop at the limit by itself, and so report its statistics.
	ownGrace = 500 * time.Millisecond
	// shutdownLag is how much later than a run this process may get the signal that ends a batch job.
	shutdownLag = 200 * time.Millisecond
)

// A workspace is the files of one run.
type workspace struct {
	folder, domain, problem, plan string
}

func (e *Experiment) perform(ctx context.Context, run Run) (results.Record, error) {
	folder, err := os.MkdirTemp("", "plan-compare-")
	if err != nil {
		return results.Record{}, outfile.Unwritable(os.TempDir(), err)
	}
	defer os.RemoveAll(folder) //nolint:errcheck // a leftover does not change the result
	files := workspace{folder: folder, plan: filepath.Join(folder, "plan")}
	if files.domain, files.problem, err = run.Task.files(folder); err != nil {
		return results.Record{}, outfile.Unwritable(folder, err)
	}

	record := results.Record{
		Format: results.FormatFor(run.Task.Task), Config: run.Config.Name, Listing: run.Task.Listing,
		Setup: e.setup(run.Config), Version: e.Version,
	}
	drafts := files.keepDrafts(ctx)
	report, err := supervisor.Run(ctx, e.Program, e.job(run, files))
	plans := files.planFiles(run.Config, drafts())
	if err != nil {
		record.Status, record.Detail = results.Crash, err.Error()
	} else {
		e.recordEnding(ctx, &record, report, files)
		if !run.Config.External {
			recordStatistics(&record, files)
		}
		e.recordPlans(ctx, &record, report, files, plans)
	}
	if record.Status == results.Crash || record.Status == results.Unchecked {
		time.Sleep(shutdownLag) // what a shutdown did to the run is no result
	}
	return record, context.Cause(ctx)
}

func (e *Experiment) job(run Run, files workspace) supervisor.Job {
	config, seed := run.Config, strconv.FormatUint(run.Task.Seed, 10)
	job := supervisor.Job{Folder: files.folder, Time: e.Time, Memory: e.Memory}
	if config.External {
		fill := strings.NewReplacer(domainMark, files.domain, problemMark, files.problem, planMark, files.plan, seedMark, seed)
		for _, word := range config.Words {
			job.Command = append(job.Command, fill.Replace(word))
		}
		return job
	}
	job.Command = slices.Concat(
		[]string{e.Program, "--json", "--threads", "1", "--time-limit", e.Time.String()},
		[]string{"--memory-limit", fmt.Sprintf("%dK", e.Memory/units.KiB), "--seed", seed},
		config.Words,
		[]string{files.domain, files.problem, files.plan})
	job.Time += ownGrace
	job.Memory += job.Memory / 10
	return job
}

// recordEnding notes what would be the result if there were no plan.
func (e *Experiment) recordEnding(ctx context.Context, record *results.Record, report supervisor.Report, files workspace) {
	record.Seconds, record.PeakMiB = units.Seconds(min(report.Elapsed, e.Time)), report.Peak.MiB()
	if report.ExitCode >= 0 {
		record.ExitCode = &report.ExitCode
	}
	switch report.Ending {
	case supervisor.OutOfTime:
		record.Status = exit.OutOfTime.Status()
	case supervisor.OutOfMemory:
		record.Status = exit.OutOfMemory.Status()
	case supervisor.TooMuchOutput:
		record.Status, record.Detail = results.Crash, fmt.Sprintf("printed more than %v", supervisor.MaxOutput)
	default:
		record.Status, record.Detail = e.outcomeOfExit(ctx, report, files)
	}
}

// recordStatistics takes the counts from the output of plan --json, if there is any.
func recordStatistics(record *results.Record, files workspace) {
	var output struct {
		Reason string
		Stats  struct {
			Evaluated    int64
			ActionsTried int64 `json:"actions_tried"`
		}
	}
	text, _ := os.ReadFile(filepath.Join(files.folder, supervisor.StdoutFile))
	if json.Unmarshal(text, &output) != nil {
		return
	}
	if output.Stats.Evaluated > 0 {
		record.Evaluated = &output.Stats.Evaluated
	}
	if output.Stats.ActionsTried > 0 {
		record.ActionsTried = &output.Stats.ActionsTried
	}
	if output.Reason != "" {
		record.Detail = firstLine(output.Reason)
	}
}
