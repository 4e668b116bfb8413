package ground

import (
	"context"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/internal/explain"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// UnsolvableError reports that the goal cannot be reached even if nothing is ever deleted.
type UnsolvableError struct {
	Reason string // in the task's own terms; may have several lines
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

func groundKeeping(meter *limit.Meter, task *pddl.Task, choose func(*Task, *reach, *limit.Meter) (*relevance, error)) (*Task, error) {
	l, err := newLifted(model.Open(task), meter)
	if err != nil {
		return nil, err
	}
	in, satisfiable, err := l.instantiate()
	if err != nil {
		return nil, err
	}
	if !satisfiable {
		return nil, in.unsolvable("the goal needs something that is not true initially and that no action can make true")
	}
	t := in.task
	if err := t.adoptGroups(in.guessGroups(), meter); err != nil {
		return nil, err
	}
	r, err := t.reachable(meter)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(t.goal, func(f Fact) bool { return !r.facts.Has(int(f)) }); i >= 0 {
		return nil, in.unsolvable("the goal " + t.FactName(t.goal[i]) + " cannot be reached: no action that makes it true can ever apply")
	}
	rel, err := choose(t, &r, meter)
	if err != nil {
		return nil, err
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

// unsolvable traces the goal down to a missing atom, or else gives the plainer reason.
func (l *lifted) unsolvable(plain string) error {
	if l.model.Excerpt {
		return &UnsolvableError{Reason: plain}
	}
	reason := explain.Unreachable(l.meter, l.model, func(id model.PredicateID, arguments []model.ObjectID) bool {
		return l.predicates[id].atoms.Find(arguments) >= 0
	})
	if reason == "" {
		reason = plain
	}
	return &UnsolvableError{Reason: reason}
}

// simplified keeps the relevant actions, and the facts that matter and can change.
func (t *Task) simplified(r *reach, rel *relevance) *Task {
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
		return t
	}
	actions := bitset.AppendMembers(make([]Action, 0, rel.actions.Count()), rel.actions)
	return t.project(facts, func(f Fact) Fact { return renamed[f] }, actions, t.initial, t.goal).task
}
