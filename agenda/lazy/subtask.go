package lazy

import (
	"errors"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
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
	// maxRemembered bounds the numbers in the remembered subtasks. When there are more, all are forgotten.
	maxRemembered = 1 << 21
	// maxRefinements is how often in a row a subtask is tried again with the objects that spoilt its plan.
	maxRefinements = 8
)

// subtasks is what a run remembers of those that it has solved, and its scratch memory for the next.
type subtasks struct {
	known packed.ListSet[int32]
	plans packed.Lists[int32]

	code     lifted.Subtask
	atoms    []lifted.Atom
	goal     []lifted.Literal
	bindings []lifted.Object
}

func (s *subtasks) forget() { s.known, s.plans = packed.NewListSet[int32](0), packed.Lists[int32]{} }

// refine is try, repeated for as long as a plan that fails in the whole world brings in more objects, up to a limit.
func (r *run) refine(targets []lifted.Literal, end int64) (works, isSpoilt bool) {
	for range maxRefinements * r.patience {
		if works, isSpoilt = r.try(targets, end); !isSpoilt {
			break
		}
	}
	return works, isSpoilt
}

// try solves the subtask of the excerpt, and leaves the steps of its plan on the trail.
func (r *run) try(targets []lifted.Literal, end int64) (works, isSpoilt bool) {
	s := &r.subtasks
	r.excerpt.Support()
	for size := -1; size < len(r.excerpt.Objects()); {
		size, s.goal = len(r.excerpt.Objects()), r.kept.appendAbout(append(s.goal[:0], targets...), r.excerpt)
		for _, l := range s.goal {
			if r.isDerived(l) && l.Value() && r.state.Holds(l) {
				r.excerpt.AddReasons(l.Atom())
			}
		}
	}
	s.atoms = r.excerpt.AppendAtoms(s.atoms[:0])
	for _, atom := range s.atoms {
		if r.kept.has(atom.Literal(true)) {
			s.goal = append(s.goal, atom.Literal(true))
		}
	}
	s.code = r.excerpt.Describe(s.code, s.atoms, s.goal)
	plan, isSolved := r.recall(end)
	size := len(r.excerpt.Objects())
	works = isSolved && r.execute(plan, targets)
	return works, !works && len(r.excerpt.Objects()) > size
}

// recall returns a plan for the subtask. Most subtasks of a large world differ only in the names of their objects.
func (r *run) recall(end int64) (_ lifted.Subplan, isSolved bool) {
	s := &r.subtasks
	if known := s.known.Find(s.code); known >= 0 {
		r.meter.Charge(len(s.code))
		return s.plans.At(known), len(s.plans.At(known)) > 0
	}
	meter := r.meter.Limited(end - r.meter.Spent())
	plan, err := r.solve(meter)
	if meter.Flush(); err != nil && !errors.Is(err, limit.ErrBudget) {
		r.fault = err
	}
	if err == nil && r.Remember { // under another budget it may have a plan
		if len(s.known.Items()) > maxRemembered {
			s.forget()
		}
		s.known.Insert(s.code)
		s.plans.Append(plan)
	}
	return plan, len(plan) > 0
}

func (r *run) solve(meter *limit.Meter) (lifted.Subplan, error) {
	meter.Charge(subtaskSetup + setupPerAtom*r.excerpt.SchemaAtoms())
	task, err := r.excerpt.Ground(meter, r.subtasks.code)
	if _, unsolvable := errors.AsType[*ground.UnsolvableError](err); unsolvable {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	r.result.Facts, r.result.Actions = max(r.result.Facts, task.NumFacts()), max(r.result.Actions, task.NumActions())
	searchMeter := meter.Limited(r.effort * (searchBudget + searchBudgetPerGrounding*meter.Spent()))
	defer searchMeter.Flush()
	found, err := r.Backend.Search(limit.WithMeter(r.ctx, searchMeter), search.Problem{Task: task, Start: task.Initial(), Goal: task.Goal()})
	r.showProgress(found.Stats.Evaluated)
	if r.result.Stats.Add(found.Stats); err != nil || found.Outcome != search.Solved {
		return nil, err
	}
	return r.excerpt.Subplan(task, improve.RemoveRedundant(meter, task, found.Plan)), nil
}

// execute takes the steps of a subplan. A quantifier may reach beyond the subtask, and spoil a step, a target or a
// kept literal. Then the steps are taken back, and the objects that are to blame are selected.
func (r *run) execute(plan lifted.Subplan, targets []lifted.Literal) (works bool) {
	before := r.trail.len()
	var spoilt []lifted.Literal
	for works = true; len(plan) > 0 && works; {
		var step lifted.Step
		r.subtasks.bindings = r.subtasks.bindings[:0]
		if step, plan = r.excerpt.NextStep(plan, &r.subtasks.bindings); !r.trail.take(step) {
			works, spoilt = false, r.unmetConditions(step)
		}
	}
	if works {
		spoilt = r.kept.appendBroken(nil, r.trail.changesSince(before))
		for _, l := range targets {
			if !r.state.Holds(l) {
				spoilt = append(spoilt, l)
			}
		}
	}
	if works && len(spoilt) == 0 {
		return true
	}
	for _, l := range spoilt {
		r.excerpt.AddReasons(l.Atom())
	}
	r.trail.cut(before)
	return false
}

func (r *run) unmetConditions(step lifted.Step) (unmet []lifted.Literal) {
	for value, patterns := range [...][]lifted.Pattern{step.Schema.Precondition.Absent, step.Schema.Precondition.Present} {
		for i := range patterns {
			if l := r.state.Instantiate(&patterns[i], step.Binding).Literal(value == 1); !r.state.Holds(l) {
				unmet = append(unmet, l)
			}
		}
	}
	return unmet
}
