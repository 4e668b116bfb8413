package lazy

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// A trail is the plan so far. It changes the state, and remembers enough to take steps back.
type trail struct {
	state    *lifted.State
	steps    []lifted.Step
	bindings []lifted.Object  // of the latest steps
	changes  []lifted.Literal // that the steps made true, in order
	firsts   []int32          // by step: its first change
}

func (t *trail) len() int { return len(t.steps) }

// take appends a copy of a step, if that applies.
func (t *trail) take(step lifted.Step) (applies bool) {
	if !t.state.Applies(step) {
		return false
	}
	if cap(t.bindings)-len(t.bindings) < len(step.Binding) {
		t.bindings = make([]lifted.Object, 0, len(step.Binding)+min(64+2*cap(t.bindings), 1<<14))
	}
	t.bindings = append(t.bindings, step.Binding...)
	step.Binding = slices.Clip(t.bindings[len(t.bindings)-len(step.Binding):])
	t.steps, t.firsts = append(packed.Grow(t.steps, 1), step), append(packed.Grow(t.firsts, 1), int32(len(t.changes)))
	t.changes = t.state.Apply(step, packed.Grow(t.changes, 16))
	return true
}

// retake takes some steps again that have been taken from this state before.
func (t *trail) retake(steps []lifted.Step) {
	for _, step := range steps {
		t.take(step)
	}
}

// changesSince returns the changes of the steps after some. The list is valid until the next step is taken.
func (t *trail) changesSince(length int) []lifted.Literal {
	if length == len(t.steps) {
		return nil
	}
	return t.changes[t.firsts[length]:]
}

// cut takes steps back until some are left, and returns those that it took.
func (t *trail) cut(length int) (undone []lifted.Step) {
	changes, undone := t.changesSince(length), slices.Clone(t.steps[length:])
	t.state.Undo(changes)
	t.steps, t.firsts, t.changes = t.steps[:length], t.firsts[:length], t.changes[:len(t.changes)-len(changes)]
	return undone
}

// unshare must come before a cut into steps that others have been shown.
func (t *trail) unshare() { t.steps = slices.Clone(t.steps) }
