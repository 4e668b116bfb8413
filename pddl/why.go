package pddl

import (
	"strings"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/internal/explain"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// Blame lists what stands in the way of a plan, each item as PDDL like "(on a b)".
type Blame struct {
	// Goals cannot be reached, or cannot hold together.
	Goals []string
	// The next three are one change to the initial state that would help, where one is known: atoms to add,
	// cost functions to give a value, and atoms to take out.
	MissingFacts, MissingValues, UnwantedFacts []string
	// Actions has the name of an action in which the mistake seems to lie.
	Actions []string
	// UsedUp has literals of the initial state that steps use up. If they lasted, there would be a plan.
	UsedUp []string
}

// An Explanation says why a task has no plan.
type Explanation struct {
	Reason string // in the task's own terms; may have several lines
	Blame  Blame

	finding *explain.Finding // nil for a proof from elsewhere
}

func newExplanation(f *explain.Finding) *Explanation {
	if f == nil {
		return nil
	}
	return &Explanation{strings.Join(append([]string{f.Summary}, f.Details...), "\n  "), Blame(f.Blame), f}
}

// ConflictingGoals returns nil unless it can prove, without grounding, that some goal atoms form a ring
// or outnumber what they use up. It takes time linear in the task.
func (t *Task) ConflictingGoals(meter *limit.Meter) *Explanation {
	return newExplanation(explain.Conflict(meter, model.Open(t)))
}

// UnreachableGoals returns nil unless it finds, within a bounded effort and without grounding, goals that
// are out of reach even if deletes do no harm. It blames what the initial state lacks for them. The effort
// grows with the work that is already on the meter.
func (t *Task) UnreachableGoals(meter *limit.Meter) *Explanation {
	return newExplanation(explain.Analyze(meter, model.Open(t)).Unreachable())
}

// Mend returns an explanation of the task that also names what runs out, and a likely change to its initial state
// or to an action, for which a planner finds a plan. If there is none, it says no more than the given one, which is used up.
func (t *Task) Mend(meter *limit.Meter, e *Explanation, plan func(*Task) (solved, known bool)) *Explanation {
	f := e.finding
	if f == nil {
		f = &explain.Finding{Summary: e.Reason, Blame: explain.Blame(e.Blame)}
	}
	f.Confirm(meter, model.Open(t), func(amended *model.Task) (bool, bool) { return plan(new(Task(model.Seal(amended)))) })
	return newExplanation(f)
}
