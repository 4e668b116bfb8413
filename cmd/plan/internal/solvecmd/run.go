package solvecmd

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/display"
	"github.com/cairn-planner/cairn/cmd/plan/internal/heap"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
	"github.com/cairn-planner/cairn/pddl"
)

// heartbeat is how often the progress display and the watchdog's farewells are brought up to date.
const heartbeat = 100 * time.Millisecond

// A run is one call of the planner, with all that is shown and written on the way.
type run struct {
	// Immutable once the search has begun.
	settings    *commandLine
	display     *display.Display
	watch       *watchdog.Watchdog
	files       *planFiles   // nil without a PLANFILE
	partialFile *partialFile // nil without --partial-plan

	mu             sync.Mutex
	progress       cairn.Progress
	best           *cairn.Plan // of an anytime search
	warnings       []pddl.Diagnostic
	peak           units.Bytes // as last measured
	check          *lateCheck  // nil until the sources are read
	hasPartialFile bool
}

func newRun(settings *commandLine) *run {
	return &run{
		settings: settings,
		display:  display.New(settings.quiet, settings.verbose),
		progress: cairn.Progress{Stage: "reading", Estimate: -1},
	}
}

func (r *run) solve() error {
	if path := r.settings.profilePath; path != "" {
		finish, err := startProfile(path, r.inputs())
		if err != nil {
			return err
		}
		defer func() { base.ReportError(finish()) }()
	}

	var ctx context.Context
	ctx, r.watch = watchdog.Start(base.Started, r.settings.limits, r.farewell)
	time.AfterFunc(heartbeat, func() { r.beat(ctx) })
	result, err := r.search(heap.Tune(ctx, r.settings.limits.Memory))
	if _, isLimit := errors.AsType[*watchdog.StopError](err); isLimit && r.check != nil {
		r.check.try(context.Background(), firstCheckWork) // for a run that was too short for the first try
	}
	r.watch.Release()
	r.display.Close()
	stop, _ := errors.AsType[*watchdog.StopError](context.Cause(ctx))
	return r.conclude(result, err, stop)
}

func (r *run) inputs() []string { return []string{r.settings.domainPath, r.settings.problemPath} }

func (r *run) search(ctx context.Context) (*cairn.Result, error) {
	domain, problem, err := base.ReadSources(r.settings.domainPath, r.settings.problemPath)
	if err == nil && r.settings.planPath != nil {
		r.files, err = preparePlanFiles(*r.settings.planPath, r.inputs())
	}
	if path := r.settings.partialPath; err == nil && path != nil {
		r.partialFile, err = preparePartialFile(*path, r.settings.planPath, r.inputs())
	}
	if err != nil {
		return new(cairn.Result), err
	}
	r.settings.domain, r.settings.problem = domain, problem
	if r.files != nil {
		for _, note := range r.files.removeEarlierSeries(r.settings.options.Anytime) {
			r.display.Note(note)
		}
	}

	ctx, abort := context.WithCancel(ctx)
	defer abort()
	r.mu.Lock()
	r.check = &lateCheck{domain: domain, problem: problem}
	r.mu.Unlock()
	go r.check.keepTrying(ctx, r.latestProgress)
	var saveErr error
	options := r.settings.options
	options.OnWarning, options.OnProgress = r.onWarning, r.onProgress
	if options.Anytime {
		options.OnPlan = func(plan cairn.Plan) {
			if saveErr == nil {
				saveErr = r.onImprovement(plan)
			}
			if saveErr != nil {
				abort()
			}
		}
	}
	result, err := cairn.Solve(ctx, domain, problem, options)
	if saveErr != nil {
		err = saveErr
	}
	return result, err
}

func (r *run) latestProgress() cairn.Progress {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.progress
}

func (r *run) onProgress(progress cairn.Progress) {
	newStage := progress.Stage != r.progress.Stage
	note := func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.progress = progress
	}
	if r.partialFile == nil || progress.Partial == r.progress.Partial {
		note()
	} else {
		r.watch.Uninterrupted(func() { // so that the farewell speaks of what the file holds
			_ = r.keepPartial(progress.Partial, false) // a failure is reported if it recurs at the end
			note()
			r.watch.Refresh()
		})
	}
	if newStage {
		r.watch.Refresh() // the farewells name the stage
	}
	if newStage && r.settings.verbose {
		r.display.Note(fmt.Sprintf("[%s] %s", units.Duration(time.Since(base.Started)), progress.Stage))
	}
}

// keepPartial makes the file of --partial-plan hold a plan, or removes it for nil.
func (r *run) keepPartial(partial *cairn.Partial, isLast bool) (err error) {
	if partial == nil {
		err = r.partialFile.remove()
	} else {
		err = r.partialFile.save(partial, isLast)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.hasPartialFile = partial != nil && partial == r.partialFile.saved
	return err
}

// onImprovement saves each plan as it comes, so that even a killed run leaves its best.
func (r *run) onImprovement(plan cairn.Plan) (err error) {
	logged := r.logOfImprovement(plan)
	r.watch.Uninterrupted(func() {
		if r.files != nil {
			if err = r.files.saveImprovement(plan); err != nil {
				return
			}
		}
		err = base.WriteStdout(logged)
		r.mu.Lock()
		r.best = &plan
		r.mu.Unlock()
		r.watch.Refresh()
	})
	r.display.Note(fmt.Sprintf("[%s] found %s", units.Duration(time.Since(base.Started)), describePlan(plan)))
	return err
}

func (r *run) beat(ctx context.Context) {
	for {
		peak := r.measureMemory()
		if ctx.Err() == nil { // a line drawn later could follow the farewell
			r.display.Update(r.latestProgress(), time.Since(base.Started), peak)
		}
		r.watch.Refresh()
		time.Sleep(heartbeat)
	}
}

func (r *run) measureMemory() units.Bytes {
	peak := watchdog.PeakMemory()
	r.mu.Lock()
	defer r.mu.Unlock()
	r.peak = peak
	return peak
}

// farewell words the end of the run for the case that the planner does not return in time.
func (r *run) farewell(stop *watchdog.StopError) watchdog.Farewell {
	r.mu.Lock()
	result, err := &cairn.Result{Stats: r.progress.Stats, LowerBound: r.progress.LowerBound, BestCost: r.progress.BestCost, Partial: r.progress.Partial}, error(stop)
	if r.best != nil {
		result.Status, result.Plan, result.Partial, err = cairn.Solved, *r.best, nil, nil
	}
	r.mu.Unlock()
	end := r.outcome(result, err, stop)
	return watchdog.Farewell{
		Stdout: end.stdout(r.settings),
		Stderr: []byte(r.display.Eraser() + end.stderr(r.settings)),
		Code:   end.code(),
	}
}

func (r *run) outcome(result *cairn.Result, err error, stop *watchdog.StopError) *outcome {
	r.mu.Lock()
	defer r.mu.Unlock()
	o := &outcome{
		Result: result, err: err, stop: stop, stage: r.progress.Stage, warnings: r.warnings,
		hasPartialFile: r.hasPartialFile && result.Partial != nil, elapsed: time.Since(base.Started), peak: r.peak,
	}
	if stop != nil && result.Status == cairn.Stopped && result.BestCost == 0 {
		o.advice = r.check.warningsBeyond(r.warnings)
	}
	return o
}

// conclude prints the plan even if its file cannot be written: it may have taken hours to find.
func (r *run) conclude(result *cairn.Result, err error, stop *watchdog.StopError) error {
	if most := r.settings.call.MostCost; most != "" && result.Status == cairn.NoCheaperPlan {
		result.Reason = "no plan costs " + most + " or less"
	}
	if r.settings.logsAsDownward() && result.Status == cairn.NoCheaperPlan {
		result.Status = cairn.GaveUp // its callers take exit code 11 for a task without any plan
	}
	if err == nil && result.Status == cairn.Solved && r.files != nil {
		err = r.files.save(result.Plan, !r.settings.json && !r.settings.dot)
	}
	if r.partialFile != nil {
		base.ReportError(r.keepPartial(result.Partial, true))
	}
	if r.settings.json || r.settings.verbose || r.settings.logsAsDownward() {
		r.measureMemory()
	}
	end := r.outcome(result, err, stop)
	if printErr := base.WriteStdout(end.stdout(r.settings)); printErr != nil {
		base.ReportError(err)
		return printErr
	}
	r.display.Print(end.stderr(r.settings))
	return base.ExitWith(end.code())
}
