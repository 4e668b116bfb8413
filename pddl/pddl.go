// Package pddl reads classical PDDL into a checked task.
//
// It reads files as people write them, and says where and why when it cannot. The page docs/pddl.md
// lists what is supported, what is tolerated and the limits. All functions are safe for concurrent
// use.
package pddl

import (
	"context"
	"slices"

	"github.com/cairn-planner/cairn/internal/feature"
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
	r.slips = newSlips(allSlips)
	r.read(domain, problem)
	if err := r.meter.Err(); err != nil {
		return nil, err
	}
	return r.diagnostics(Error, Warning), nil
}

// mostLikelySlips keeps a habit from burying the plan.
const mostLikelySlips = 5

// LikelySlips returns a few of the warnings that Check adds to those of Parse: those that may well matter
// although there is a plan, such as arguments in the wrong order. The sources must be the task's. They are
// read again only if one quick pass over the task finds a sign.
func (t *Task) LikelySlips(ctx context.Context, domain, problem Source) []Diagnostic {
	if !lint.Suspect(model.Open(t)) {
		return nil
	}
	found := findSlips(ctx, domain, problem, newSlips(likelySlips))
	return found[:min(len(found), mostLikelySlips)]
}

// CostSlips returns Check's warnings of steps that cannot be taken because their cost has no value.
func CostSlips(ctx context.Context, domain, problem Source) []Diagnostic {
	return findSlips(ctx, domain, problem, newSlips(costSlips))
}

// Slips returns all the warnings that Check adds to those of Parse, but for that about the goal, which the
// explanation covers. The sources must be those of the task that it explains.
func (e *Explanation) Slips(ctx context.Context, domain, problem Source) []Diagnostic {
	s := newSlips(allSlips)
	s.explanation = e
	return findSlips(ctx, domain, problem, s)
}

func findSlips(ctx context.Context, domain, problem Source, s *slips) []Diagnostic {
	r := newReader(ctx)
	r.slips = s
	if r.read(domain, &problem); r.meter.Err() != nil {
		return nil
	}
	return slices.DeleteFunc(r.diagnostics(Warning), func(d Diagnostic) bool { return !s.said[d] })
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
