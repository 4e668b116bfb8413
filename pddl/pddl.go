// Package pddl reads classical PDDL into a checked task.
//
// It reads files as people write them, and says where and why when it cannot. The page docs/pddl.md
// lists what is supported, what is tolerated and the limits. All functions are safe for concurrent
// use.
package pddl

import (
	"context"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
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

// Parse reads a domain and a problem. The two may be swapped, or stand in one source that is given
// twice. It returns warnings whether or not it succeeds. The error is an *ErrorList, or the cause
// of the context's end.
func Parse(ctx context.Context, domain, problem Source) (*Task, []Diagnostic, error) {
	r := newReader(ctx)
	r.read(domain, &problem)
	if err := r.meter.Err(); err != nil {
		return nil, nil, err
	}
	warnings := r.diagnostics(Warning)
	if r.failed() {
		return nil, warnings, &ErrorList{Diagnostics: r.diagnostics(Error)}
	}
	task := Task(model.Seal(r.task))
	return &task, warnings, nil
}

// Check returns the errors and warnings of Parse in the order of the text, along with warnings of
// likely modelling slips. The problem may be nil. The error is only ever the cause of the context's
// end.
func Check(ctx context.Context, domain Source, problem *Source) ([]Diagnostic, error) {
	r := newReader(ctx)
	r.slips = newSlips()
	r.read(domain, problem)
	if err := r.meter.Err(); err != nil {
		return nil, err
	}
	return r.diagnostics(Error, Warning), nil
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
