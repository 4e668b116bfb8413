package lazy

import (
	"context"
	"errors"
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/improve"
)

const (
	// The search in one subtask gets this much work, and a multiple of what grounding it took. To prove a
	// selection too small may take far longer than to find a plan in the next.
	searchBudget, searchBudgetPerGrounding = 1 << 20, 16
	// The work of setting the grounder and a back end up, which they do not count.
	subtaskSetup, setupPerAtom = 4 << 10, 200
	// A selection is tried again when it has grown by 1/this.
	selectionGrowth = 4
	// maxRemembered bounds the numbers in the remembered subtasks. When there are more, all are forgotten.
	maxRemembered = 1 << 21
)

// reach extends the plan to a state in which some targets hold, beside all kept goals. It starts from the
// objects in their way, and widens that selection until it has a plan or a budget is used up.
func (r *run) reach(ctx context.Context, targets []lifted.Literal, budget int64) (bool, error) {
	r.excerpt.Clear()
	for _, target := range targets {
		r.excerpt.Add(r.state.Arguments(target.Atom())...)
	}
	for _, target := range targets {
		r.needs.deeper(target)
		for _, l := range r.needs.needed {
			r.excerpt.Add(r.state.Arguments(l.Atom())...)
		}
	}
	end := r.meter.Spent() + budget
	for tried, more := -1, true; r.meter.Spent() < end; {
		if size := len(r.excerpt.Objects()); size > tried+tried/selectionGrowth || size > tried && !more {
			if reached, err := r.try(ctx, targets, end); reached || err != nil || r.isJumping && tried >= 0 || size == r.state.Task().NumObjects() {
				return reached, err
			}
			if tried < 0 {
				r.selector.start(targets)
			}
			tried = size
		} else if !more {
			break
		}
		more = r.selector.widen()
	}
	return false, r.meter.Err()
}

// try solves the subtask of the excerpt, and takes the steps of its plan.
func (r *run) try(ctx context.Context, targets []lifted.Literal, end int64) (bool, error) {
	r.atoms, r.goal = r.excerpt.AppendAtoms(r.atoms[:0]), append(r.goal[:0], targets...)
	for _, atom := range r.atoms {
		if r.schedule.isKept.get(atom.Literal(true)) {
			r.goal = append(r.goal, atom.Literal(true))
		}
	}
	for i := -1; len(r.schedule.keptFalse) > 0 && i < len(r.excerpt.Objects()); i++ {
		object := lifted.Unbound
		if i >= 0 {
			object = r.excerpt.Objects()[i]
		}
		for _, l := range r.schedule.keptFalse[object] {
			if r.excerpt.HasAll(r.state.Arguments(l.Atom())) {
				r.goal = append(r.goal, l)
			}
		}
	}
	r.subtask = r.excerpt.Describe(r.subtask, r.atoms, r.goal)
	plan, err := r.recall(ctx, end)
	return err == nil && len(plan) > 0 && r.execute(plan, targets), err
}

// recall returns a plan for the subtask, which is empty if none was found. Most subtasks of a large world
// differ only in the names of their objects.
func (r *run) recall(ctx context.Context, end int64) (lifted.Subplan, error) {
	if known := r.subtasks.Find(r.subtask); known >= 0 {
		return r.subplans.At(known), r.meter.Spend(len(r.subtask))
	}
	meter := r.meter.Limited(end - r.meter.Spent())
	plan, err := r.solve(ctx, meter)
	if meter.Flush(); errors.Is(err, limit.ErrBudget) {
		return nil, r.meter.Err() // it may have a plan under another budget
	}
	if err == nil && r.Remember {
		if len(r.subtasks.Items()) > maxRemembered {
			r.forget()
		}
		r.subtasks.Insert(r.subtask)
		r.subplans.Append(plan)
	}
	return plan, err
}

func (r *run) solve(ctx context.Context, meter *limit.Meter) (lifted.Subplan, error) {
	meter.Charge(subtaskSetup + setupPerAtom*r.excerpt.SchemaAtoms())
	task, err := r.excerpt.Ground(meter, r.subtask)
	if _, unsolvable := errors.AsType[*ground.UnsolvableError](err); unsolvable {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	r.result.Facts, r.result.Actions = max(r.result.Facts, task.NumFacts()), max(r.result.Actions, task.NumActions())
	searchMeter := meter.Limited(r.effort * (searchBudget + searchBudgetPerGrounding*meter.Spent()))
	defer searchMeter.Flush()
	found, err := r.Backend.Search(limit.WithMeter(ctx, searchMeter), search.Problem{Task: task, Start: task.Initial(), Goal: task.Goal()})
	r.Gauge.Advanced(found.Stats.Evaluated, r.schedule.left)
	if r.result.Stats.Add(found.Stats); err != nil || found.Outcome != search.Solved {
		return nil, err
	}
	return r.excerpt.Subplan(task, improve.RemoveRedundant(meter, task, found.Plan)), nil
}

// execute takes the steps of a subplan. A universal effect may reach beyond the subtask, and spoil the plan or a
// kept goal. Then the steps are taken back, and the objects of that goal are selected.
func (r *run) execute(plan lifted.Subplan, targets []lifted.Literal) bool {
	before, works := len(r.result.Plan), true
	for r.changes = r.changes[:0]; len(plan) > 0 && works; {
		var step lifted.Step
		step, plan = r.excerpt.NextStep(plan, &r.bindings)
		if works = r.state.Applies(step); works {
			r.changes, r.result.Plan = r.state.Apply(step, r.changes), append(r.result.Plan, step)
		}
	}
	for _, l := range r.changes {
		if r.schedule.isKept.get(l.Not()) && r.state.Holds(l) {
			works = false
			r.excerpt.Add(r.state.Arguments(l.Atom())...)
		}
	}
	if !works || slices.ContainsFunc(targets, func(l lifted.Literal) bool { return !r.state.Holds(l) }) {
		r.state.Undo(r.changes)
		r.result.Plan = r.result.Plan[:before]
		return false
	}
	for _, l := range r.changes {
		r.noteChange(l)
	}
	r.Advanced(r.result.Actions)
	return true
}
