package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/graphplan"
)

// What a cell says in place of a measurement.
const (
	unsolved = "–"
	skipped  = "skipped"
)

// A lab takes measurements. It keeps the first error, after which its results mean nothing.
type lab struct {
	taskFolder string
	timeLimit  time.Duration
	err        error
}

// failed records an error, and reports whether there is one.
func (l *lab) failed(err error) bool {
	if l.err == nil {
		l.err = err
	}
	return err != nil
}

// task is the text of a task. It is nil for one that is not at hand.
type task struct{ domain, problem pddl.Source }

func generated(t generate.Task) *task {
	return &task{pddl.Source{Name: "domain", Text: []byte(t.Domain)}, pddl.Source{Name: t.Name, Text: []byte(t.Problem)}}
}

// published reads a problem of the task folder, and the domain beside it.
func (l *lab) published(problem string) *task {
	read := func(path string) (pddl.Source, error) {
		text, err := os.ReadFile(path)
		return pddl.Source{Name: path, Text: text}, err
	}
	path := filepath.Join(l.taskFolder, problem)
	problemSource, problemErr := read(path)
	domainSource, domainErr := read(filepath.Join(filepath.Dir(path), "domain.pddl"))
	if err := errors.Join(problemErr, domainErr); err != nil {
		fmt.Fprintln(os.Stderr, "  skipping", path+", which cannot be read")
		return nil
	}
	return &task{domainSource, problemSource}
}

// fastest returns the least time of up to five runs. It repeats only while they are quick.
func fastest(run func()) time.Duration {
	var best, total time.Duration
	for i := 0; i < 5 && total < 200*time.Millisecond; i++ {
		start := time.Now()
		run()
		took := time.Since(start)
		if total += took; i == 0 || took < best {
			best = took
		}
	}
	return best
}

func milliseconds(d time.Duration) string {
	ms := d.Seconds() * 1000
	if ms < 10 {
		return fmt.Sprintf("%.1f ms", ms)
	}
	return text.Grouped(int64(ms+0.5)) + " ms"
}

// ordered is a task with its agenda.
type ordered struct {
	task    *ground.Task
	entries [][]ground.Fact
	time    time.Duration // reading and grounding included, as in the paper
}

func (l *lab) order(t *task, which cairn.Ordering) (o ordered) {
	o.time = fastest(func() {
		ctx := context.Background()
		parsed, _, err := pddl.Parse(ctx, t.domain, t.problem)
		if l.failed(err) {
			return
		}
		if o.task, err = ground.Ground(ctx, parsed); l.failed(err) {
			return
		}
		ordering := analysis.NewHeuristicOrdering(o.task)
		if which == cairn.OrderingE {
			if ordering, err = analysis.NewGraphOrdering(ctx, o.task); l.failed(err) {
				return
			}
		}
		if built, err := agenda.Build(ctx, o.task, ordering); !l.failed(err) {
			o.entries = built.Entries()
		}
	})
	return o
}

// configuration is a column of the paper: Graphplan with the agenda (G), relevance (R) and
// linearisation (L).
type configuration int

const (
	plain configuration = iota
	withG
	withGR
	withGRL
)

// run is a call of the planner.
type run struct {
	cairn.Result
	total, inGraphplan time.Duration
}

func (r run) solved() bool { return r.Status == cairn.Solved }

// cell shows a value of a run that found a plan.
func (r run) cell(value any) any {
	if !r.solved() {
		return unsolved
	}
	return value
}

func (r run) time() any  { return r.cell(milliseconds(r.total)) }
func (r run) tried() any { return r.cell(text.Grouped(r.Stats.ActionsTried)) }
func (r run) steps() any { return r.cell(r.Stats.TimeSteps) }

// length counts the actions as Graphplan found them, since the paper removes none.
func (r run) length() any { return r.cell(len(r.Plan.Steps) + r.Stats.RemovedSteps) }

// timedBackend adds up the time that a back end takes.
type timedBackend struct {
	search.Backend
	time time.Duration
}

func (b *timedBackend) Search(ctx context.Context, problem search.Problem) (search.Result, error) {
	defer func(start time.Time) { b.time += time.Since(start) }(time.Now())
	return b.Backend.Search(ctx, problem)
}

func (l *lab) solve(t *task, c configuration) (best run) {
	options := cairn.Options{Ordering: cairn.OrderingH, Relevance: cairn.Off, Linearize: cairn.Off, Prune: cairn.Off, Threads: 1}
	if c == plain {
		options.Ordering = cairn.OrderingNone
	}
	if c >= withGR {
		options.Relevance = cairn.On
	}
	if c == withGRL {
		options.Linearize = cairn.On
	}
	fastest(func() {
		ctx, cancel := context.WithTimeout(context.Background(), l.timeLimit)
		defer cancel()
		backend := &timedBackend{Backend: graphplan.New()}
		options.Backend = backend
		start := time.Now()
		result, err := cairn.Solve(ctx, t.domain, t.problem, options)
		if took := time.Since(start); best.total == 0 || took < best.total {
			best = run{*result, took, backend.time}
		}
		if !errors.Is(err, context.DeadlineExceeded) {
			l.failed(err)
		}
	})
	return best
}

// series solves ever larger tasks, and gives up on a configuration once it has failed.
type series struct {
	*lab
	givenUp [withGRL + 1]bool
}

func (s *series) solve(t *task, c configuration) run {
	if s.givenUp[c] {
		return run{}
	}
	r := s.lab.solve(t, c)
	s.givenUp[c] = !r.solved()
	return r
}
