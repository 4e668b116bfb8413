package validate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// replay carries a state through a plan. Once its meter has stopped, evaluation unwinds with
// meaningless answers, which result discards.
type replay struct {
	task    *model.Task
	meter   *limit.Meter
	actions map[string]*model.Action
	objects map[string]model.ObjectID

	relations []*relation   // by predicate; each is built when first read
	functions []*tupleTable // likewise
	derived   derivations
	queries   map[*model.Condition][]*query
	effects   map[*model.Action][]*scopedEffect

	steps int
	cost  decimalSum

	// What the current step does.
	adds, deletes []groundAtom
	undefinedCost string

	tuple []model.ObjectID // scratch space
}

type groundAtom struct {
	relation *relation
	id       tupleID
}

func newReplay(meter *limit.Meter, task *model.Task) *replay {
	r := &replay{
		task:      task,
		meter:     meter,
		actions:   make(map[string]*model.Action, len(task.Actions)),
		objects:   make(map[string]model.ObjectID, len(task.Objects)),
		relations: make([]*relation, len(task.Predicates)),
		functions: make([]*tupleTable, len(task.Functions)),
		queries:   map[*model.Condition][]*query{},
		effects:   map[*model.Action][]*scopedEffect{},
	}
	_ = meter.Spend(limit.Quantum) // an ended context stops even the shortest plan
	for i := range task.Actions {
		r.actions[task.Actions[i].Name] = &task.Actions[i]
	}
	for i := 0; i < len(task.Objects) && !r.stopped(16); i++ {
		r.objects[task.Objects[i]] = model.ObjectID(i)
	}
	r.derived.prepare(task)
	return r
}

func (r *replay) stopped(work int) bool { return r.meter.Spend(work) != nil }

func (r *replay) isAction(name string) bool { return r.actions[name] != nil }

func (r *replay) result(fault *Error) (Report, error) {
	switch {
	case r.meter.Err() != nil:
		return Report{}, r.meter.Err()
	case fault != nil:
		return Report{}, fault
	case r.task.HasCosts:
		return Report{Steps: r.steps, Cost: r.cost.value()}, nil
	}
	return Report{Steps: r.steps, Cost: float64(r.steps), UnitCost: true}, nil
}

func (r *replay) run(plan []step) *Error {
	for i, s := range plan {
		if r.stopped(64) {
			return nil
		}
		if fault := r.apply(s); fault != nil {
			fault.Step, fault.Action = i+1, s.String()
			return fault
		}
		r.steps++
	}
	binding := unboundSlots(r.task.GoalSlots)
	if r.holds(&r.task.Goal, binding) {
		return nil
	}
	unmet := r.unmet(nil, &r.task.Goal, binding)
	return &Error{Unmet: unmet, Reason: doNotHold("the goal", unmet) + " after " + text.Count(r.steps, "step")}
}

func unboundSlots(count int) []model.ObjectID {
	return slices.Repeat([]model.ObjectID{model.Unbound}, count)
}

func (r *replay) apply(s step) *Error {
	action, binding, fault := r.resolve(s)
	if fault != nil {
		return fault
	}
	if !r.holds(&action.Precondition, binding) {
		unmet := r.unmet(nil, &action.Precondition, binding)
		return &Error{Unmet: unmet, Reason: doNotHold("the precondition", unmet)}
	}

	r.adds, r.deletes = r.adds[:0], r.deletes[:0]
	r.collectChanges(&action.Effect, binding)
	r.collectNested(r.nestedEffects(action), binding)
	if r.undefinedCost != "" {
		return &Error{Reason: "its cost " + r.undefinedCost + " is not defined"}
	}
	for _, atom := range r.deletes {
		atom.relation.remove(atom.id)
	}
	for _, atom := range r.adds {
		atom.relation.insert(atom.id)
	}
	r.derived.forget()
	return nil
}

// resolve finds the action of a step and binds its parameters.
func (r *replay) resolve(s step) (*model.Action, []model.ObjectID, *Error) {
	name, arguments := s.words[0], s.words[1:]
	action := r.actions[name]
	if action == nil {
		return nil, nil, &Error{Reason: "unknown action " + text.Quote(name) + text.DidYouMean(name, r.actionNames)}
	}
	if len(arguments) != len(action.Parameters) {
		return nil, nil, &Error{Reason: fmt.Sprintf("%s takes %s, not %d",
			text.Quote(name), text.Count(len(action.Parameters), "argument"), len(arguments))}
	}
	binding := unboundSlots(action.Slots)
	for i, parameter := range action.Parameters {
		object, known := r.objects[arguments[i]]
		if !known {
			return nil, nil, &Error{Reason: "unknown object " + text.Quote(arguments[i]) +
				text.DidYouMean(arguments[i], slices.Values(r.task.Objects))}
		}
		if !r.hasType(object, parameter.Type) {
			return nil, nil, &Error{Reason: fmt.Sprintf("%s is not of type %s, as %s must be",
				text.Quote(arguments[i]), r.task.Types[parameter.Type].Name, parameter.Name)}
		}
		binding[parameter.Slot] = object
	}
	return action, binding, nil
}

func (r *replay) actionNames(yield func(string) bool) {
	for i := range r.task.Actions {
		if !yield(r.task.Actions[i].Name) {
			return
		}
	}
}

func (r *replay) hasType(object model.ObjectID, typ model.TypeID) bool {
	members := r.task.Types[typ].Members
	if len(members) == len(r.task.Objects) {
		return true
	}
	_, found := slices.BinarySearch(members, object)
	return found
}

func doNotHold(noun string, unmet []string) string {
	if len(unmet) == 1 {
		return noun + " " + unmet[0] + " does not hold"
	}
	return noun + "s " + strings.Join(unmet, ", ") + " do not hold"
}
