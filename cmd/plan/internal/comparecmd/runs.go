package comparecmd

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/compare"
	"github.com/cairn-planner/cairn/cmd/plan/internal/display"
	"github.com/cairn-planner/cairn/cmd/plan/internal/report"
	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
)

// perform does the runs of this shard that the results file lacks, and returns the records of all.
func (s *compareSettings) perform(ctx context.Context, experiment *compare.Experiment) (_ []results.Record, err error) {
	shard := s.shard
	if shard.Count == 0 {
		if shard, err = compare.DefaultShard(os.Getenv); err != nil {
			return nil, base.UsageError("%v", err)
		}
	}

	var (
		log     *results.Log
		earlier []results.Record
	)
	if s.outPath != "" {
		if log, earlier, err = results.OpenLog(s.outPath); err != nil {
			return nil, base.UsageError("%v", err)
		}
		defer func() { err = errors.Join(err, log.Close()) }()
		if err := experiment.CheckResumable(earlier); err != nil {
			return nil, base.UsageError("cannot resume from %s: %v; use another name or another file", s.outPath, err)
		}
	}
	done := map[results.Key]results.Record{}
	for _, record := range earlier {
		done[record.Key()] = record
	}

	runs := experiment.Runs(shard)
	missing := slices.DeleteFunc(slices.Clone(runs), func(run compare.Run) bool {
		_, found := done[run.Key()]
		return found
	})
	bar := newRunBar(s.quiet, shard, len(runs)-len(missing), len(runs))
	err = experiment.Perform(ctx, missing, max(s.jobs, 1), func(record results.Record) error {
		done[record.Key()] = record
		if log != nil {
			if err := log.Append(record); err != nil {
				return err
			}
		}
		bar.advance(record)
		return nil
	})
	bar.display.Close()

	var records []results.Record
	for _, run := range runs {
		if record, found := done[run.Key()]; found {
			records = append(records, record)
		}
	}
	if stop, stopped := errors.AsType[*watchdog.StopError](err); stopped {
		return nil, base.Failure(stop.Code, "%s after %d of %d runs; %s", stop.What, bar.done, bar.total, howToResume(log, records))
	}
	return records, err
}

// A runBar shows how far an experiment is: a bar on a terminal, and otherwise a line for each run.
type runBar struct {
	display              *display.Display
	start                time.Time
	resumed, done, total int
}

func newRunBar(quiet bool, shard compare.Shard, resumed, total int) *runBar {
	bar := &runBar{display: display.New(quiet, false), start: time.Now(), resumed: resumed, done: resumed, total: total}
	if shard.Count > 1 {
		bar.display.Note(fmt.Sprintf("Shard %d of %d", shard.Number, shard.Count))
	}
	if resumed > 0 {
		bar.display.Note(fmt.Sprintf("Resuming: %d of %d runs are recorded", resumed, total))
	}
	bar.display.Live(bar.String())
	return bar
}

func (b *runBar) advance(record results.Record) {
	b.done++
	if !b.display.Live(b.String()) {
		b.display.Note(report.Printable(fmt.Sprintf("[%d/%d] %s on %s: %s in %.3f s",
			b.done, b.total, record.Config, record.Label(), record.Status, record.Seconds)))
	}
}

func (b *runBar) String() string {
	const width = 30
	filled := width * b.done / max(b.total, 1)
	text := fmt.Sprintf("%d/%d runs [%-*s]", b.done, b.total, width, strings.Repeat("#", filled))
	if performed := b.done - b.resumed; performed > 0 {
		left := time.Since(b.start) / time.Duration(performed) * time.Duration(b.total-b.done)
		text += " about " + left.Round(time.Second).String() + " left"
	}
	return text
}
