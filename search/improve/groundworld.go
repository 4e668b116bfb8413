package improve

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/xslices"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/improve/internal/trips"
)

// mergeTrips returns a plan whose steps share more trips, or else the same.
func mergeTrips(meter *limit.Meter, task *ground.Task, plan []ground.Action, effort trips.Effort) []ground.Action {
	w := &groundWorld{task: task, meter: meter, initial: task.Initial()}
	if !task.Features().Within(tripsAccept) || slices.ContainsFunc(plan, w.isConditional) {
		return plan
	}
	if merged, isCheaper := trips.Merge(meter, w, xslices.AppendAs[int32](nil, plan), effort); isCheaper {
		return xslices.AppendAs[ground.Action](nil, merged)
	}
	return plan
}

// groundWorld shows a ground task to package trips, less the actions with conditional effects.
type groundWorld struct {
	task    *ground.Task
	meter   *limit.Meter
	initial ground.State
}

func (w *groundWorld) isConditional(a ground.Action) bool { return inspect.IsConditional(w.task, a) }

// isPlain reports whether an effect is all that its action does.
func (w *groundWorld) isPlain(e ground.Effect) bool {
	return int(e) < w.task.NumActions() && !w.isConditional(ground.Action(e))
}

func (w *groundWorld) Initially(f trips.Fact) bool { return w.initial.Holds(ground.Fact(f)) }

func (w *groundWorld) Goal() []trips.Fact { return xslices.AppendAs[trips.Fact](nil, w.task.Goal()) }

func (w *groundWorld) Op(step int32) (op trips.Op) {
	w.describe(&op, ground.Effect(step))
	return op
}

func (w *groundWorld) describe(op *trips.Op, e ground.Effect) {
	op.Step, op.Cost = int32(e), w.task.Cost(ground.Action(e))
	op.Needs, op.Deletes = xslices.AppendAs(op.Needs[:0], w.task.Condition(e)), xslices.AppendAs(op.Deletes[:0], w.task.Delete(e))
	op.Adds = slices.DeleteFunc(xslices.AppendAs(op.Adds[:0], w.task.Add(e)), func(f trips.Fact) bool { return slices.Contains(op.Needs, f) })
}

func (w *groundWorld) ShareVariable(a, b trips.Fact) bool {
	return inspect.ShareGroup(w.task, ground.Fact(a), ground.Fact(b))
}

func (w *groundWorld) Moves(from trips.Fact, _ []trips.Fact, yield func(trips.Op)) {
	var op trips.Op
	deleters := w.task.Deleters(ground.Fact(from))
	w.meter.Charge(len(deleters))
	for _, e := range deleters {
		if len(w.task.Delete(e)) == 1 && w.isPlain(e) {
			w.describe(&op, e)
			yield(op)
		}
	}
}

func (w *groundWorld) Variant(step int32, swap trips.Swap, from trips.Fact) (variant int32, to trips.Fact, found bool) {
	t, e := w.task, ground.Effect(step)
	candidates := t.Deleters(ground.Fact(from))
	for _, f := range t.Delete(e) {
		if f != ground.Fact(swap.From) && len(t.Deleters(f)) < len(candidates) {
			candidates = t.Deleters(f)
		}
	}
	for _, f := range t.Add(e) {
		if f != ground.Fact(swap.To) && len(t.Adders(f)) < len(candidates) {
			candidates = t.Adders(f)
		}
	}
	w.meter.Charge(4 * len(candidates))
	for _, other := range candidates {
		if w.isPlain(other) && replacement(t.Condition(e), t.Condition(other), swap.From) == ground.Fact(from) &&
			replacement(t.Delete(e), t.Delete(other), swap.From) == ground.Fact(from) {
			if to := replacement(t.Add(e), t.Add(other), swap.To); to != ground.NoFact {
				return int32(other), trips.Fact(to), true
			}
		}
	}
	return 0, 0, false
}

// replacement returns what a second set of facts has in place of a member of the first, if that is the only difference.
func replacement(first, second []ground.Fact, member trips.Fact) ground.Fact {
	found := ground.NoFact
	for _, f := range second {
		if f == ground.Fact(member) || !slices.Contains(first, f) {
			if found != ground.NoFact || len(first) != len(second) {
				return ground.NoFact
			}
			found = f
		}
	}
	return found
}
