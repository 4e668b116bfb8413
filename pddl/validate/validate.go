// Package validate checks a plan by replaying it on a parsed task: whole, step by step with a [Replay], or
// with [Trace], which also finds what depends on what.
//
// It shares no code with grounding, so it catches grounding's faults. The effects of a step read the
// state before it, and an atom that is both added and deleted ends up true.
package validate

import (
	"cmp"
	"context"
	"fmt"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// Report describes a valid plan.
type Report struct {
	Steps    int
	Cost     float64
	UnitCost bool // every action costs 1, because the task says so or has no action costs
}

// Error says why a plan is not valid.
type Error struct {
	// Step is the number of the failing step, from 1. It is 0 if the fault lies with no step: the
	// goal does not hold at the end, or the file is not a plan.
	Step   int
	Action string   // the failing step, such as "(stack a b)"
	Unmet  []string // the parts of the precondition or goal that do not hold; the first few only
	Reason string

	// Diagnostic places the message in the plan file. It is nil for an error from Steps.
	Diagnostic *pddl.Diagnostic
}

// Error names the failing step and the reason, at their place in the plan file if there is one.
func (e *Error) Error() string {
	switch {
	case e.Diagnostic != nil:
		return e.Diagnostic.String()
	case e.Step == 0:
		return e.Reason
	}
	return fmt.Sprintf("step %d, %s: %s", e.Step, e.Action, e.Reason)
}

// Steps checks a plan whose steps look like "(stack a b)". The error is an *Error, or the cause of
// the context's end.
func Steps(ctx context.Context, task *pddl.Task, steps []string) (Report, error) {
	r := newReplay(limit.From(ctx), model.Open(task))
	return r.result(len(steps), r.run(planOf(steps)))
}

// File checks a plan file as Fast Downward, FF, VAL or plan --json write it. Steps with time stamps are taken in
// their order. Those with one stamp are taken together, and must not interfere. The error is an *Error,
// or the cause of the context's end.
func File(ctx context.Context, task *pddl.Task, plan pddl.Source) (Report, error) {
	r := newReplay(limit.From(ctx), model.Open(task))
	if len(plan.Text) > pddl.MaxFileSize {
		fault := &Error{Reason: fmt.Sprintf("the file is too large: the limit is %d MiB", pddl.MaxFileSize>>20)}
		return r.result(0, fault.at(&text.File{Name: plan.Name}, 0))
	}
	file := text.Decode(plan.Name, plan.Text)
	written, mistake := r.read(string(file.Text))
	if mistake != nil {
		return r.result(0, (&Error{Reason: mistake.Message}).at(file, mistake.Offset))
	}
	p := written.plan()
	fault, offset := r.run(p), 0
	if fault != nil {
		if p.length > 0 {
			offset = written.offset(cmp.Or(fault.Step, p.length))
		}
		fault = fault.at(file, offset)
	}
	return r.result(p.length, fault)
}

// writtenPlan is a plan in a file.
type writtenPlan interface {
	plan() plan
	offset(number int) int // of a step, which count from 1
}

func (r *replay) read(content string) (writtenPlan, *text.Note) {
	if plain, isJSON := asJSON(content); isJSON {
		return readJSONPlan(r.meter, plain)
	}
	return readPlan(r.meter, content, r.resemblance)
}

func (e *Error) at(file *text.File, offset int) *Error {
	d := &pddl.Diagnostic{File: file.Name, Severity: pddl.Error, Message: e.Error()}
	d.Line, d.Column, d.Excerpt = file.Locate(offset)
	e.Diagnostic = d
	return e
}
