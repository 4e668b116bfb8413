package ground

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/xslices"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// UnsolvableError reports that the goal cannot be reached even if nothing is ever deleted.
type UnsolvableError struct {
	Reason string // in the task's own terms; may have several lines

	explanation *pddl.Explanation
}

// Explanation returns the reason, with the goals and facts that it blames.
func (e *UnsolvableError) Explanation() *pddl.Explanation {
	if e.explanation == nil {
		return &pddl.Explanation{Reason: e.Reason}
	}
	return e.explanation
}

func (e *UnsolvableError) Error() string { return e.Reason }

// Ground instantiates a task. It leaves out what cannot be reached, cannot change or cannot help the
// goal, and the actions that change nothing or need two atoms of one mutex group. If that shows
// that there is no plan, the error is an *UnsolvableError.
func Ground(ctx context.Context, task *pddl.Task) (*Task, error) {
	return groundKeeping(limit.From(ctx), task, (*Task).relevant)
}

// Whole is Ground, but keeps what cannot help the goal. So its states and deadlocks are those of the
// task as it was written, where Ground keeps only whether there is a plan, and the best plans. The two
// have the same goals in the same order.
func Whole(ctx context.Context, task *pddl.Task) (*Task, error) {
	return groundKeeping(limit.From(ctx), task, (*Task).everything)
}

func groundKeeping(meter *limit.Meter, task *pddl.Task, choose choice) (*Task, error) {
	if used := task.Features(); !used.Within(instantiationAccepts) {
		return nil, fmt.Errorf("%w: grounding does not cover %v", pddl.ErrUnsupported, used&^instantiationAccepts)
	}
	l, err := newLifted(model.Open(task), meter)
	if err != nil {
		return nil, err
	}
	in, satisfiable, err := l.instantiate()
	if err != nil {
		return nil, err
	}
	if !satisfiable {
		return nil, unsolvable(meter, task, &pddl.Explanation{Reason: "the goal needs something that is not true initially and that no action can make true"})
	}
	t := in.task
	if err := t.adoptGroups(in.guessGroups(), meter); err != nil {
		return nil, err
	}
	simplified, err := t.simplify(meter, choose)
	if plain, ok := errors.AsType[*UnsolvableError](err); ok {
		return nil, unsolvable(meter, task, plain.explanation)
	}
	return simplified.task, err
}

// ForGoals returns the task with only some of its goals, and without what cannot help those. Facts and
// actions are numbered anew. The error is an *UnsolvableError as for Ground, or the meter's.
func (t *Task) ForGoals(meter *limit.Meter, goals []Fact) (*Task, error) {
	if err := meter.Spend(instanceWork * t.NumEffects()); err != nil {
		return nil, err
	}
	simplified, err := t.Restrict(xslices.Sequence[Action](t.numActions), t.initial, goals).task.simplify(meter, (*Task).relevant)
	return simplified.task, err
}

// Onward returns the task of reaching some goals from a reachable state, by the actions that delete none of some
// kept facts. It is simplified like any other, and original gives this task's fact for each of its own. The error
// is an *UnsolvableError as for Ground, or the meter's.
func (t *Task) Onward(meter *limit.Meter, start State, kept, goals []Fact) (_ *Task, original []Fact, err error) {
	if err := meter.Spend(instanceWork * t.NumEffects()); err != nil {
		return nil, nil, err
	}
	isKept := bitset.Of(t.NumFacts(), kept)
	sub := t.Restrict(slices.DeleteFunc(xslices.Sequence[Action](t.numActions), func(a Action) bool {
		return slices.ContainsFunc(t.Delete(Effect(a)), func(f Fact) bool { return isKept.Has(int(f)) })
	}), start, goals)
	rest, err := sub.task.simplify(meter, (*Task).relevant)
	if err != nil {
		return nil, nil, err
	}
	for i, f := range rest.facts {
		rest.facts[i] = sub.facts[f]
	}
	return rest.task, rest.facts, nil
}

// LacksCostValues reports whether grounding met a step whose cost has no value.
func (t *Task) LacksCostValues() bool { return t.names.lacksCostValues }

// A choice says which of what is reachable is kept.
type choice func(*Task, *reach, *limit.Meter) (*relevance, error)

func (t *Task) simplify(meter *limit.Meter, choose choice) (Subtask, error) {
	if !t.Features().Within(simplificationAccepts) {
		return t.unchanged(), nil
	}
	r, err := t.reachable(meter)
	if err != nil {
		return Subtask{}, err
	}
	if i := slices.IndexFunc(t.goal, func(f Fact) bool { return !r.facts.Has(int(f)) }); i >= 0 {
		goal := t.FactName(t.goal[i])
		reason := "the goal " + goal + " cannot be reached: each way to make it true needs something that never holds"
		return Subtask{}, &UnsolvableError{reason, &pddl.Explanation{Reason: reason, Blame: pddl.Blame{Goals: []string{goal}}}}
	}
	rel, err := choose(t, &r, meter)
	if err != nil {
		return Subtask{}, err
	}
	return t.simplified(&r, rel), nil
}

// everything takes all that is reachable for relevant.
func (t *Task) everything(r *reach, meter *limit.Meter) (*relevance, error) {
	rel := &relevance{wanted: r.facts, unwanted: r.facts, actions: bitset.New(t.numActions)}
	for a := range t.numActions {
		rel.actions.Put(a, r.effects.Has(a))
	}
	return rel, meter.Spend(t.numActions)
}

// unsolvable traces the goal down to what is missing, or else gives the plainer explanation.
func unsolvable(meter *limit.Meter, task *pddl.Task, plain *pddl.Explanation) error {
	e := plain
	if !model.Open(task).Excerpt {
		e = cmp.Or(task.UnreachableGoals(meter), plain)
	}
	return &UnsolvableError{e.Reason, e}
}

// simplified keeps the relevant actions, and the facts that matter and can change.
func (t *Task) simplified(r *reach, rel *relevance) Subtask {
	renamed := make([]Fact, t.NumFacts())
	facts := make([]Fact, 0, t.NumFacts())
	worthCopying := rel.actions.Count() < t.numActions || r.effects.Count() < t.NumEffects()
	for f := range t.numFacts {
		switch renamed[f] = t.constant(f, r); {
		case renamed[f] == alwaysFalse:
			// With all effects reachable no action needs it, and it costs only its bit.
			worthCopying = worthCopying || t.IsDerived(f) || t.NumRules() > 0
		case renamed[f] == alwaysTrue:
			worthCopying = true
		case !rel.matters(f):
			renamed[f], worthCopying = ignored, true
		default:
			renamed[f] = Fact(len(facts))
			facts = append(facts, f)
		}
	}
	if !worthCopying {
		return t.unchanged()
	}
	actions := bitset.AppendMembers(make([]Action, 0, rel.actions.Count()), rel.actions)
	return *t.project(facts, func(f Fact) Fact { return renamed[f] }, actions, t.initial, t.goal)
}

func (t *Task) unchanged() Subtask {
	return Subtask{task: t, facts: xslices.Sequence[Fact](t.NumFacts())}
}
