package validate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// unmetError describes a precondition or a goal that does not hold.
func (r *replay) unmetError(noun string, c *model.Condition, binding []model.ObjectID) *Error {
	parts, fault := r.appendUnmet(nil, c, slices.Clone(binding)), &Error{}
	if r.unmet == nil {
		r.unmet = parts
	}
	for _, part := range parts {
		fault.Unmet = append(fault.Unmet, r.task.Format(part.condition, part.binding))
	}
	if fault.Reason = noun + "s " + strings.Join(fault.Unmet, ", ") + " do not hold"; len(parts) == 1 {
		fault.Reason = noun + " " + fault.Unmet[0] + " does not hold"
	}
	return fault
}

// appendUnmet appends the smallest parts of a false condition that are to blame.
func (r *replay) appendUnmet(parts []reading, c *model.Condition, binding []model.ObjectID) []reading {
	const most = 5
	switch c.Connective {
	case model.And:
		for i := 0; i < len(c.Parts) && len(parts) < most; i++ {
			if part := &c.Parts[i]; part.Connective == model.And || !r.holds(part, binding) {
				parts = r.appendUnmet(parts, part, binding)
			}
		}
	case model.ForAll:
		if counterexample := slices.Clone(binding); r.findWitness(r.quantifier(c), binding, counterexample) {
			parts = r.appendUnmet(parts, &c.Parts[0], counterexample)
		}
	case model.Or, model.Not, model.Imply, model.Exists, model.Holds, model.Equal:
		parts = append(parts, reading{r.step, c, binding})
	}
	return parts
}

// undoers returns a clause for each unmet part that once held, naming the last step that made it false. It takes the
// steps again, so a valid plan pays nothing for it. It returns none if that would take much longer than the first time.
func (r *replay) undoers(p plan, names []string) string {
	const spareWork = 1 << 26
	again := newReplay(r.meter.Limited(4*r.meter.Spent()+spareWork), r.task)
	held, clauses := make([]bool, len(r.unmet)), make([]string, len(r.unmet))
	observe := func(first, last int, changes []change) {
		for i, part := range r.unmet {
			holds := again.holds(part.condition, part.binding)
			if held[i] && !holds {
				clauses[i] = "; " + again.undoing(p, part, first, last, changes, names[i], len(names) == 1)
			}
			held[i] = holds
		}
	}
	observe(0, 0, nil)
	p.length = r.taken
	if again.take(p, observe) != nil || again.meter.Err() != nil {
		return ""
	}
	return strings.Join(clauses, "")
}

// undoing says how the steps from first to last, with their changes, have made a condition false.
func (r *replay) undoing(p plan, part reading, first, last int, changes []change, name string, isAlone bool) string {
	c, negated := part.condition, part.condition.Connective == model.Not
	if negated {
		c = &c.Parts[0]
	}
	if isAlone {
		name = "it"
	}
	i := slices.IndexFunc(changes, func(made change) bool {
		return c.Connective == model.Holds && made.predicate == c.Atom.Predicate && made.adds == negated &&
			slices.Equal(r.arguments(made), r.ground(c.Atom.Terms, part.binding))
	})
	switch {
	case i >= 0 && negated:
		return p.mention(int(changes[i].step)) + " added " + r.atomName(changes[i])
	case i >= 0:
		return p.mention(int(changes[i].step)) + " deleted " + name
	case first < last:
		return fmt.Sprintf("steps %d to %d made %s false", first, last, name)
	}
	return p.mention(first) + " made " + name + " false"
}

// goalError returns nil if the goal holds.
func (r *replay) goalError() *Error {
	binding := unboundSlots(r.task.GoalSlots)
	if r.holds(&r.task.Goal, binding) {
		return nil
	}
	fault := r.unmetError("the goal", &r.task.Goal, binding)
	fault.Reason += " after " + text.Count(r.taken, "step")
	return fault
}
