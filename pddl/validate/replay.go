package validate

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// replay carries a state through a plan. Once its meter has stopped, evaluation unwinds with
// meaningless answers, which result discards.
type replay struct {
	task     *model.Task
	meter    *limit.Meter
	actions  map[string]*model.Action
	objects  model.ObjectIndex
	types    model.TypeIndex
	isFluent []bool // by predicate: an action or a rule may change it

	beforeCommit func(*model.Action, []model.ObjectID) // if not nil, it sees each applicable step

	relations []*relation   // by predicate; each is built when first read
	functions []*tupleTable // likewise
	derived   derivations
	cache     cache
	thresholds
	quantifiers map[*model.Condition]*quantifier
	effects     map[effectsKey][]*scopedEffect
	cost        decimalSum

	taken int       // steps
	unmet []reading // the parts of the first condition that failed

	// The current step, and what it and those with its time stamp do.
	step          int // from 1
	concurrent    bool
	changes       []change
	readings      []reading // only of concurrent steps
	undefinedCost string

	// The running joins.
	scope   []model.Variable // their variables
	open    []*conjunct      // a stack of the conjuncts that each level has yet to meet
	answers map[string]bool  // of the quantifiers inside them, in the current state

	// Scratch space.
	words          []string
	binding, tuple []model.ObjectID
	key            []byte
	isRead         []bool // by slot
}

func newReplay(meter *limit.Meter, task *model.Task) *replay {
	r := &replay{
		task:        task,
		meter:       meter,
		thresholds:  usualThresholds,
		actions:     make(map[string]*model.Action, len(task.Actions)),
		objects:     make(model.ObjectIndex, len(task.Objects)),
		relations:   make([]*relation, len(task.Predicates)),
		functions:   make([]*tupleTable, len(task.Functions)),
		types:       task.IndexTypes(),
		isFluent:    make([]bool, len(task.Predicates)),
		quantifiers: map[*model.Condition]*quantifier{},
		effects:     map[effectsKey][]*scopedEffect{},
	}
	meter.Charge(limit.Quantum) // an ended context stops even the shortest plan
	for i := range task.Actions {
		r.actions[task.Actions[i].Name] = &task.Actions[i]
		r.markChanged(&task.Actions[i].Effect)
	}
	for i := range task.Rules {
		r.isFluent[task.Rules[i].Head] = true
	}
	for i := 0; i < len(task.Objects) && !r.stopped(16); i++ {
		r.objects[task.Objects[i]] = model.ObjectID(i)
	}
	r.derived.prepare(task)
	r.cache.reset(task)
	return r
}

func (r *replay) markChanged(e *model.Effect) {
	for _, atom := range slices.Concat(e.Add, e.Delete) {
		r.isFluent[atom.Predicate] = true
	}
	for i := range e.Nested {
		r.markChanged(&e.Nested[i])
	}
}

func (r *replay) stopped(work int) bool { return r.meter.Spend(work) != nil }

func (r *replay) result(steps int, fault *Error) (Report, error) {
	switch {
	case r.meter.Err() != nil:
		return Report{}, r.meter.Err()
	case fault != nil:
		return Report{}, fault
	case r.task.HasCosts:
		cost := r.cost.value()
		return Report{Steps: steps, Cost: cost, UnitCost: cost == float64(steps) && allCostOne(r.task)}, nil
	}
	return Report{Steps: steps, Cost: float64(steps), UnitCost: true}, nil
}

// stepWork is the work of taking one step, apart from its conditions.
const stepWork = 64

// run returns nil if a plan is valid.
func (r *replay) run(p plan) *Error {
	fault := r.take(p, func(int, int, []change) {})
	if fault == nil {
		fault = r.goalError()
	}
	if fault != nil && fault.Unmet != nil && r.taken > 0 && r.meter.Err() == nil {
		fault.Reason += r.undoers(p, fault.Unmet)
	}
	return fault
}

// take applies the steps of a plan. After each step, or all with one time stamp, it tells observe what they changed.
func (r *replay) take(p plan, observe func(first, last int, changes []change)) *Error {
	together := happening{replay: r, plan: p}
	for last := 1; last <= p.length && !r.stopped(stepWork); last++ {
		if last < p.length && p.withNext != nil && p.withNext(last) {
			continue
		}
		first := r.taken + 1
		if r.step = first; first < last {
			if fault := together.take(first, last); fault != nil {
				return fault
			}
		} else if fault := r.prepare(p.step(first)); fault != nil {
			return p.blame(first, fault)
		}
		changes := r.changes
		r.commit()
		r.taken = last
		observe(first, last, changes)
	}
	return nil
}

func unboundSlots(count int) []model.ObjectID {
	return slices.Repeat([]model.ObjectID{model.Unbound}, count)
}

// prepare checks that a step is applicable, and collects its changes.
func (r *replay) prepare(step string) *Error {
	action, binding, fault := r.resolve(step)
	if fault != nil {
		return fault
	}
	if r.noteReading(&action.Precondition, binding); !r.holds(&action.Precondition, binding) {
		return r.unmetError("the precondition", &action.Precondition, binding)
	}
	r.collectChanges(&action.Effect, binding)
	r.collectNested(r.nestedEffects(action), binding)
	if r.undefinedCost != "" {
		return &Error{Reason: "its cost " + r.undefinedCost + " is not defined"}
	}
	if r.beforeCommit != nil {
		r.beforeCommit(action, binding)
	}
	return nil
}

// resemblance says how far a line of a file goes towards being a step.
type resemblance uint8

const (
	otherText      resemblance = iota
	startsLikeStep             // with the name of an action
	wholeStep                  // with as many objects as the action takes
)

func (r *replay) resemblance(line string) resemblance {
	r.words = appendWords(r.words[:0], line)
	if len(r.words) == 0 || r.actions[r.words[0]] == nil {
		return otherText
	}
	isUnknown := func(word string) bool { _, known := r.objects[word]; return !known }
	if len(r.words) != 1+len(r.actions[r.words[0]].Parameters) || slices.ContainsFunc(r.words[1:], isUnknown) {
		return startsLikeStep
	}
	return wholeStep
}

// resolve finds the action of a step and binds its parameters, in scratch space.
func (r *replay) resolve(step string) (*model.Action, []model.ObjectID, *Error) {
	if r.words = appendWords(r.words[:0], step); len(r.words) == 0 {
		return nil, nil, &Error{Reason: namesNoAction}
	}
	name, arguments := r.words[0], r.words[1:]
	action := r.actions[name]
	if action == nil {
		return nil, nil, &Error{Reason: "unknown action " + text.Quote(name) + text.DidYouMean(name, r.actionNames)}
	}
	if len(arguments) != len(action.Parameters) {
		return nil, nil, &Error{Reason: fmt.Sprintf("%s takes %s, not %d",
			text.Quote(name), text.Count(len(action.Parameters), "argument"), len(arguments))}
	}
	r.binding = extend(r.binding, action.Slots)
	binding := r.binding[:action.Slots]
	for i, parameter := range action.Parameters {
		object, known := r.objects[arguments[i]]
		if !known {
			return nil, nil, &Error{Reason: "unknown object " + text.Quote(arguments[i]) +
				text.DidYouMean(arguments[i], slices.Values(r.task.Objects))}
		}
		if !r.types.Has(parameter.Type, object) {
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
