package cairn

import (
	"context"
	"time"

	"github.com/cairn-planner/cairn/pddl"
)

// input is a task, as text or parsed or both.
type input struct {
	domain, problem pddl.Source
	task            *pddl.Task
}

// read parses the text, if there is one, and warns of likely mistakes in the model. Strict does not make errors of
// those, since the text is correct.
func (r *run) read(ctx context.Context) error {
	if err := context.Cause(ctx); err != nil {
		return err
	}
	r.enter("reading")
	defer func(start time.Time) { r.result.Stats.ParseTime = time.Since(start) }(time.Now())
	if r.task != nil {
		return nil
	}
	task, warnings, err := pddl.Parse(ctx, r.domain, r.problem)
	if err == nil && r.options.Strict {
		err = pddl.Strict(warnings)
	} else {
		r.reporter.warn(warnings)
	}
	if r.task = task; err == nil {
		r.warn(func() []pddl.Diagnostic { return task.LikelySlips(ctx, r.domain, r.problem) })
	}
	return err
}

// warn looks for some warnings only if the caller wants them.
func (r *run) warn(find func() []pddl.Diagnostic) {
	if r.options.OnWarning != nil {
		r.reporter.warn(find())
	}
}
