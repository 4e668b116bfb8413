// Package pddl reads classical PDDL into a checked task.
//
// It reads files as people write them, and says where and why when it cannot. The page docs/pddl.md
// lists what is supported, what is tolerated and the limits. All functions are safe for concurrent
// use.
package pddl

import (
	"context"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/lint"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// MaxFileSize is the size in bytes of the largest Source that is read.
const MaxFileSize = text.MaxSize

// Source is the content of a file, in UTF-8, UTF-16, UTF-32 or Windows-1252.
type Source struct {
	Name string // shown in diagnostics
	Text []byte
}

// Task is a domain joined with one of its problems. It never changes.
type Task model.Handle

// Features returns what the task uses beyond typed STRIPS, whatever its requirements say. It serves Cairn's other folders.
func (t *Task) Features() feature.Set { return normal.Of(model.Open(t)).Features }

// Parse reads a domain and a problem. The two may be swapped, or stand in one source that is given
// twice. It returns warnings whether or not it succeeds. The error is an *ErrorList, or the cause
// of the context's end.
func Parse(ctx context.Context, domain, problem Source) (*Task, []Diagnostic, error) {
	r := read(ctx, domain, &problem, nil)
	if err := r.meter.Err(); err != nil {
		return nil, nil, err
	}
	warnings := r.diagnostics(func(e entry) bool { return !e.isError() })
	if r.failed() {
		return nil, warnings, &ErrorList{Diagnostics: r.diagnostics(entry.isError)}
	}
	task := Task(model.Seal(r.task))
	return &task, warnings, nil
}

// Check returns the errors and warnings of Parse in the order of the text, along with warnings of
// likely modelling mistakes. The problem may be nil. The error is only ever the cause of the context's
// end. The likely mistakes that were found by then come with it.
func Check(ctx context.Context, domain Source, problem *Source) ([]Diagnostic, error) {
	r := read(ctx, domain, problem, newLinter(allChecks))
	err := r.meter.Err()
	return r.diagnostics(func(e entry) bool { return err == nil || e.isLint }), err
}

// mostQuickWarnings keeps a repeated mistake from burying the plan.
const mostQuickWarnings = 5

// LikelySlips returns a few of the warnings that Check adds to those of Parse: those that may well matter
// although there is a plan, such as arguments in the wrong order. The sources must be the task's. They are
// read again only if one quick pass over the task finds a sign.
func (t *Task) LikelySlips(ctx context.Context, domain, problem Source) []Diagnostic {
	if task := model.Open(t); !lint.Suspect(task) && len(lint.Mistakes(limit.From(ctx), task)) == 0 {
		return nil
	}
	found := lintWarnings(ctx, domain, problem, newLinter(quickChecks))
	return found[:min(len(found), mostQuickWarnings)]
}

// CostSlips returns Check's warnings of steps that cannot be taken because their cost has no value.
func CostSlips(ctx context.Context, domain, problem Source) []Diagnostic {
	return lintWarnings(ctx, domain, problem, newLinter(costChecks))
}

// Slips returns all the warnings that Check adds to those of Parse, but for that about the goal, which the
// explanation covers. The sources must be those of the task that it explains.
func (e *Explanation) Slips(ctx context.Context, domain, problem Source) []Diagnostic {
	l := newLinter(allChecks)
	l.explanation = e
	return lintWarnings(ctx, domain, problem, l)
}

// lintWarnings reads a task again, since the model keeps no positions.
func lintWarnings(ctx context.Context, domain, problem Source, l *linter) []Diagnostic {
	r := read(ctx, domain, &problem, l)
	return r.diagnostics(func(e entry) bool { return e.isLint && r.meter.Err() == nil })
}

// Strict turns warnings into an *ErrorList that is ErrInvalid. It returns nil if there are none.
func Strict(warnings []Diagnostic) error {
	if len(warnings) == 0 {
		return nil
	}
	list := &ErrorList{}
	for _, warning := range warnings {
		warning.Severity = Error
		list.Diagnostics = append(list.Diagnostics, warning)
	}
	return list
}
