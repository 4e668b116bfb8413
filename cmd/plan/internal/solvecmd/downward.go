package solvecmd

import (
	"time"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/dialect"
)

// logsAsDownward reports whether standard output is to be Fast Downward's log.
func (s *commandLine) logsAsDownward() bool {
	return s.format == dialect.Downward && !s.json && !s.explain && !s.dot
}

// removeStalePlans does what Fast Downward does first, so that a caller never takes an earlier task's plan for
// this one's. It spares what PLANFILE would not overwrite.
func (s *commandLine) removeStalePlans() error {
	if s.call.StalePlanFile == "" {
		return nil
	}
	files, err := preparePlanFiles(s.call.StalePlanFile, []string{s.domainPath, s.problemPath})
	if files == nil {
		return err
	}
	files.removeEarlierSeries(true)
	return files.best.Remove()
}

// logOfImprovement returns what to print at once of an anytime search's plan, since callers follow the log.
func (r *run) logOfImprovement(plan cairn.Plan) []byte {
	if !r.settings.logsAsDownward() {
		return nil
	}
	log := dialect.DownwardLog{Elapsed: time.Since(base.Started), Peak: r.measureMemory()}
	return log.Plan(plan, r.settings.domain, r.settings.problem)
}

// downwardLog returns the rest of the log.
func (o *outcome) downwardLog(settings *commandLine) (text []byte) {
	log, verdict := dialect.DownwardLog{Elapsed: o.elapsed, Peak: o.peak}, ""
	switch {
	case o.Status == cairn.Solved && !settings.options.Anytime:
		text = log.Plan(o.Plan, settings.domain, settings.problem)
	case o.Status != cairn.Solved && o.code().IsVerdict():
		verdict = o.verdict(settings)
	}
	return append(text, log.Ending(o.Stats, o.code(), verdict)...)
}
