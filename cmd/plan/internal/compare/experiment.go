package compare

import (
	"context"
	"fmt"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// An Experiment is every configuration on every task.
type Experiment struct {
	Tasks   []Task
	Configs []Config
	Time    time.Duration
	Memory  units.Bytes

	Program string // the path of plan itself
	Version string
}

// A Run is one configuration on one task.
type Run struct {
	Task   *Task
	Config *Config
}

// Key returns what identifies the run's record.
func (r Run) Key() results.Key { return results.Key{Config: r.Config.Name, Task: r.Task.Task} }

// Runs lists the runs of a shard.
func (e *Experiment) Runs(shard Shard) []Run {
	var runs []Run
	tasks := sortedOnce(e.Tasks)
	var together, apart []*Config
	for c := range e.Configs {
		if config := &e.Configs[c]; config.dealtApart {
			apart = append(apart, config)
		} else {
			together = append(together, config)
		}
	}
	for t := range tasks {
		for _, configs := range [][]*Config{apart, together} {
			for c, config := range configs {
				if shard.holds(t, c, len(configs)) {
					runs = append(runs, Run{&tasks[t], config})
				}
			}
		}
	}
	return runs
}

func (e *Experiment) setup(config *Config) results.Setup {
	return results.Setup{Command: config.description, TimeLimit: units.Seconds(e.Time), MemoryLimitMiB: e.Memory.MiB()}
}

// CheckResumable returns an error if earlier records mean something else by a configuration's name.
func (e *Experiment) CheckResumable(earlier []results.Record) error {
	for i := range e.Configs {
		config := &e.Configs[i]
		for _, record := range earlier {
			if record.Config == config.Name && record.Setup != e.setup(config) {
				return fmt.Errorf("it holds runs of %s as %s, and now it is %s",
					config.Name, describeSetup(record.Setup), describeSetup(e.setup(config)))
			}
		}
	}
	return nil
}

func describeSetup(setup results.Setup) string {
	return fmt.Sprintf("%q with %v s and %v MiB", setup.Command, setup.TimeLimit, setup.MemoryLimitMiB)
}

// Perform does the runs, some at a time, and passes on each record from one goroutine at a time. It
// stops at the first error. A run that is cut short by that or by the context has no record.
func (e *Experiment) Perform(ctx context.Context, runs []Run, jobs int, finished func(results.Record) error) error {
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(jobs)
	var turn sync.Mutex
	for _, run := range runs {
		workers.Go(func() error {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			record, err := e.perform(ctx, run)
			if err != nil {
				return err
			}
			turn.Lock()
			defer turn.Unlock()
			return finished(record)
		})
	}
	return workers.Wait()
}
