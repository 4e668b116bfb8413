package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// A goal is a part of the task's goal that must be met whatever else is.
type goal struct {
	*need
	binding []model.ObjectID
}

// findMissing splits a goal as far as it can, and notes the parts that cannot be met.
func (w *world) findMissing(n *need, binding []model.ObjectID) {
	if n.kind == allOf {
		w.everyBinding(n.variables, binding, func() bool {
			for _, part := range n.parts {
				w.findMissing(part, binding)
			}
			return true
		})
		return
	}
	if w.met(n, binding) {
		return
	}
	// In "(imply (guest ann) (fed ann))" only the second part is worth speaking of.
	if changing := slices.DeleteFunc(slices.Clone(n.parts), (*need).isStatic); len(changing) == 1 && len(n.variables) == 0 {
		w.findMissing(changing[0], binding)
	} else if !w.outOfWork(32) {
		w.missing = append(w.missing, goal{n, slices.Clone(binding)})
	}
}

// goalIsMet reports whether what is assumed is known to meet the goal.
func (w *world) goalIsMet() bool {
	return !slices.ContainsFunc(w.missing, func(g goal) bool { return !w.met(g.need, g.binding) }) && w.meter.Err() == nil
}
