package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// A goal is a part of the task's goal that must be met whatever else is.
type goal struct {
	*normal.Formula
	binding []model.ObjectID
}

// findMissing splits a goal as far as it can, and notes the parts that cannot be met.
func (r *relaxation) findMissing(f *normal.Formula, binding []model.ObjectID) {
	switch f.Kind {
	case normal.And, normal.ForAll:
		r.everyPart(f, binding, func(part *normal.Formula) bool {
			r.findMissing(part, binding)
			return true
		})
		return
	case normal.Or:
		// In "(imply (guest ann) (fed ann))" only the second part is worth speaking of.
		if first := slices.IndexFunc(f.Parts, r.canChange); first >= 0 && !slices.ContainsFunc(f.Parts[first+1:], r.canChange) && !r.met(f, binding) {
			r.findMissing(&f.Parts[first], binding)
			return
		}
	case normal.Exists, normal.Holds, normal.Equal:
	}
	if !r.met(f, binding) && !r.outOfWork(32) {
		r.missing = append(r.missing, goal{f, slices.Clone(binding)})
	}
}

// canChange reports whether some action or rule bears on a formula.
func (r *relaxation) canChange(f normal.Formula) bool {
	return slices.ContainsFunc(r.literalsOf(&f), func(l literal) bool { return len(l.table.achievers) > 0 })
}

// hasNoAchiever reports whether a goal is a literal that only the initial state could meet.
func (r *relaxation) hasNoAchiever(g goal) bool {
	return g.Kind == normal.Holds && !r.fitsAnAchiever(r.ground(r.literalOf(g.Formula), g.binding))
}

func (r *relaxation) fitsAnAchiever(f fact) bool {
	return slices.ContainsFunc(f.table.achievers, func(a *achiever) bool { return r.unify(a, f.arguments()) != nil })
}

// goalIsMet reports whether what is assumed is known to meet the goal.
func (r *relaxation) goalIsMet() bool {
	return !slices.ContainsFunc(r.missing, func(g goal) bool { return !r.met(g.Formula, g.binding) }) && r.meter.Err() == nil
}
