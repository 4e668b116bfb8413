package compare

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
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
	// minValidationTime keeps a short time limit from cutting off the validator.
	minValidationTime = time.Minute
)

// A workspace is the files of one run.
type workspace struct {
	folder, domain, problem, plan string
}

func (e *Experiment) perform(ctx context.Context, run Run) (results.Record, error) {
	folder, err := os.MkdirTemp("", "plan-compare-")
	if err != nil {
		return results.Record{}, &outfile.Error{Path: os.TempDir(), Err: outfile.Cause(err)}
	}
	defer os.RemoveAll(folder) //nolint:errcheck // a leftover does not change the result
	files := workspace{folder: folder, plan: filepath.Join(folder, "plan")}
	if files.domain, files.problem, err = run.Task.files(folder); err != nil {
		return results.Record{}, &outfile.Error{Path: folder, Err: outfile.Cause(err)}
	}

	record := results.Record{
		Format: results.Format, Config: run.Config.Name, Task: run.Task.Task,
		Series: run.Task.Series, Size: run.Task.Size, Setup: e.setup(run.Config), Version: e.Version,
	}
	if report, err := supervisor.Run(ctx, e.SupervisorCommand, e.job(run.Config, files)); err != nil {
		record.Status, record.Detail = results.Crash, err.Error()
	} else {
		e.recordEnding(&record, report, files)
		if !run.Config.External {
			recordStatistics(&record, files)
		}
		if report.Ending != supervisor.OutOfMemory {
			e.recordPlan(ctx, &record, files, planCandidates(run.Config, files))
		}
	}
	if record.Status == results.Crash || record.Status == results.Unchecked {
		time.Sleep(shutdownLag) // what a shutdown did to the run is no result
	}
	return record, context.Cause(ctx)
}

func (e *Experiment) job(config *Config, files workspace) supervisor.Job {
	job := supervisor.Job{Folder: files.folder, Time: e.Time, Memory: e.Memory}
	if config.External {
		fill := strings.NewReplacer(domainMark, files.domain, problemMark, files.problem, planMark, files.plan)
		for _, word := range config.Words {
			job.Command = append(job.Command, fill.Replace(word))
		}
		return job
	}
	job.Command = slices.Concat(
		[]string{e.Program, "--json", "--threads", "1", "--time-limit", e.Time.String()},
		[]string{"--memory-limit", fmt.Sprintf("%dK", e.Memory/units.KiB)},
		config.Words,
		[]string{files.domain, files.problem, files.plan})
	job.Time += ownGrace
	job.Memory += job.Memory / 10
	return job
}

// recordEnding notes what would be the result if there were no plan.
func (e *Experiment) recordEnding(record *results.Record, report supervisor.Report, files workspace) {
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
		record.Status = statusOfExit(report.ExitCode)
	}
	if record.Status == results.Crash && record.Detail == "" {
		record.Detail = strings.TrimSuffix(report.Detail+": "+lastLine(filepath.Join(files.folder, supervisor.StderrFile)), ": ")
	}
}

// statusOfExit reads Fast Downward's codes, which include those of plan.
func statusOfExit(code int) string {
	const translatorUnsolvable, translatorOutOfMemory, translatorOutOfTime = 10, 20, 21
	switch code := exit.Code(code); code {
	case exit.OK:
		return results.NoPlan
	case translatorUnsolvable:
		return exit.Unsolvable.Status()
	case translatorOutOfMemory:
		return exit.OutOfMemory.Status()
	case translatorOutOfTime:
		return exit.OutOfTime.Status()
	case exit.Unsolvable, exit.GaveUp, exit.OutOfMemory, exit.OutOfTime, exit.BadPDDL, exit.Unsupported:
		return code.Status()
	default:
		return results.Crash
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

// planCandidates lists the files that may hold the run's plan, the best first.
func planCandidates(config *Config, files workspace) []string {
	if config.External && !config.uses(planMark) {
		return []string{filepath.Join(files.folder, supervisor.StdoutFile)}
	}
	exists := func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && info.Mode().IsRegular()
	}
	var paths []string
	for n := 1; exists(files.plan + "." + strconv.Itoa(n)); n++ {
		paths = append(paths, files.plan+"."+strconv.Itoa(n))
	}
	if exists(files.plan) {
		paths = append(paths, files.plan)
	}
	slices.Reverse(paths)
	return paths
}

// recordPlan validates the plan. Only a planner that ended well is blamed for a bad one; of any other,
// the last file may be unfinished and the one before it is tried.
func (e *Experiment) recordPlan(ctx context.Context, record *results.Record, files workspace, candidates []string) {
	endedWell := record.Status == results.NoPlan
	for _, path := range candidates[:min(len(candidates), 2)] {
		verdict := e.validate(ctx, files, path)
		switch {
		case verdict.Status == "valid":
			record.Status, record.Steps, record.Cost, record.Detail = results.Solved, verdict.Steps, verdict.Cost, ""
			return
		case endedWell && verdict.Status == "invalid":
			record.Status, record.Detail = results.InvalidPlan, firstLine(verdict.Reason)
			return
		case endedWell:
			record.Status, record.Detail = results.Unchecked, firstLine(verdict.Reason)
			return
		}
	}
}

// A verdict is the output of plan validate --json.
type verdict struct {
	Status, Reason string
	Steps          *int
	Cost           *float64
}

// validate runs in a process of its own, so that no task can bring the experiment down.
func (e *Experiment) validate(ctx context.Context, files workspace, planPath string) verdict {
	var stderr strings.Builder
	validator := exec.CommandContext(ctx, e.Program, "validate", "--json",
		"--time-limit", max(e.Time, minValidationTime).String(), files.domain, files.problem, planPath)
	validator.Stderr = &stderr
	output, err := validator.Output()
	var result verdict
	if json.Unmarshal(output, &result) != nil {
		result.Reason = fmt.Sprintf("the validator failed (%v): %s", err, stderr.String())
	}
	return result
}

const maxDetail = 300

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return strings.ToValidUTF8(line[:min(len(line), maxDetail)], "?")
}

// lastLine returns the end of what a program printed.
func lastLine(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()                       //nolint:errcheck // only read from
	_, _ = file.Seek(-maxDetail, io.SeekEnd) // a shorter file is read whole
	tail, _ := io.ReadAll(file)
	text := strings.TrimSpace(string(tail))
	return firstLine(text[strings.LastIndexByte(text, '\n')+1:])
}
