package improve

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// isPlain reports whether a schema has no conditional effect and reads no derived atom. Each of its steps then
// needs and changes the same few atoms wherever it stands.
func isPlain(task *lifted.Task, schema *lifted.Schema) bool {
	isDerived := func(p lifted.Pattern) bool { return task.IsDerived(p.Predicate()) }
	needs := &schema.Precondition
	return len(schema.Effects) == 1 && !slices.ContainsFunc(needs.Present, isDerived) && !slices.ContainsFunc(needs.Absent, isDerived)
}

// isPlainPlan reports whether all steps are plain, and no goal is derived.
func isPlainPlan(state *lifted.State, plan []lifted.Step) bool {
	task := state.Task()
	return !slices.ContainsFunc(plan, func(step lifted.Step) bool { return !isPlain(task, step.Schema) }) &&
		!slices.ContainsFunc(state.Goal(), func(l lifted.Literal) bool { return task.IsDerived(state.Predicate(l.Atom())) })
}

// removeRedundantSteps is RemoveRedundant for a plain plan, in a task that is not grounded. A trial looks only at the
// steps that read what it has changed. If the meter stops, the plan is returned as it is.
func removeRedundantSteps(meter *limit.Meter, state *lifted.State, plan []lifted.Step) []lifted.Step {
	f := footprint{state: state}
	t := newTimelines(state, len(plan), func(step int) (needs, results []lifted.Literal) {
		if step == len(plan) {
			return state.Goal(), nil
		}
		return f.of(plan[step])
	})
	for again := true; again; {
		again = false
		for step := range int32(len(plan)) {
			if !t.isDropped[step] && t.drop(step, func([]int32) bool { return true }) {
				again = t.longest > len(plan)
			}
			if meter.Spend(dropWork*len(t.dropped)) != nil {
				return plan
			}
		}
	}
	return without(plan, t.isDropped)
}

func without(plan []lifted.Step, isDropped []bool) []lifted.Step {
	kept := make([]lifted.Step, 0, len(plan))
	for i, step := range plan {
		if !isDropped[i] {
			kept = append(kept, step)
		}
	}
	return kept
}

// A footprint lists the literals of a step that are neither static nor derived.
type footprint struct {
	state                *lifted.State
	needs, deletes, adds []lifted.Literal
	binding              lifted.Binding
}

// of returns what a step needs and brings about, with those conditional effects that happen in the state. The adds come
// last, since they win. Both lists are valid until the next call.
func (f *footprint) of(step lifted.Step) (needs, results []lifted.Literal) {
	f.needs, f.deletes, f.adds = f.needs[:0], f.deletes[:0], f.adds[:0]
	f.binding = append(f.binding[:0], step.Binding...)
	f.add(&step.Schema.Precondition, &step.Schema.Effects[0])
	for i := 1; i < len(step.Schema.Effects); i++ {
		e := &step.Schema.Effects[i]
		for _, slot := range e.Condition.Variables {
			f.binding[slot] = lifted.Unbound
		}
		f.state.Solve(step.Schema, &e.Condition, f.binding, func() bool {
			f.add(&e.Condition, e)
			return true
		})
	}
	f.deletes = append(f.deletes, f.adds...)
	return f.needs, f.deletes
}

func (f *footprint) add(c *lifted.Condition, e *lifted.Effect) {
	f.needs = f.appendLiterals(f.appendLiterals(f.needs, c.Present, true), c.Absent, false)
	f.deletes, f.adds = f.appendLiterals(f.deletes, e.Delete, false), f.appendLiterals(f.adds, e.Add, true)
}

func (f *footprint) appendLiterals(list []lifted.Literal, patterns []lifted.Pattern, value bool) []lifted.Literal {
	task := f.state.Task()
	for i := range patterns {
		if p := &patterns[i]; !task.IsStatic(p.Predicate()) && !task.IsDerived(p.Predicate()) {
			list = append(list, f.state.Instantiate(p, f.binding).Literal(value))
		}
	}
	return list
}
