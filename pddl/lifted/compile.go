package lifted

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// ErrNeedsGrounding is the error for a task that is beyond this package: an atom or a nested formula has over 64
// arguments, or the goal expands to over 16 million literals.
var ErrNeedsGrounding = errors.New("the task can only be solved by grounding it")

// accepts is what joins on a state can decide.
const accepts = feature.Classical

// maxArity lets one word say which arguments of a pattern are bound.
const maxArity = 64

type compiler struct {
	*Task
	meter       *limit.Meter
	domainByKey map[string]*Domain
	viewByKey   map[string]int
	standIns    map[*normal.Formula]Pattern
	byShape     map[string]Predicate // the auxiliary predicates
	covered     bool
}

// New compiles the schemas of a task. Its work does not depend on the initial state's binary and longer atoms.
func New(meter *limit.Meter, task *pddl.Task) (*Task, error) {
	m := model.Open(task)
	form := normal.Of(m)
	if !form.Features.Within(accepts) {
		return nil, ErrNeedsGrounding
	}
	c := compiler{
		Task: &Task{model: m, features: form.Features, typeDomains: map[model.TypeID]*Domain{}}, meter: meter, covered: true,
		domainByKey: map[string]*Domain{}, viewByKey: map[string]int{}, standIns: map[*normal.Formula]Pattern{}, byShape: map[string]Predicate{},
	}
	c.addPredicates(form)
	for i := 0; i < len(form.Rules) && c.goesOn(); i++ {
		c.addRules(&form.Rules[i])
	}
	for i := 0; i < len(form.Actions) && c.goesOn(); i++ {
		for _, precondition := range alternatives(&form.Actions[i].Precondition) {
			c.addSchema(&form.Actions[i], precondition)
		}
	}
	c.addGoal(&form.Goal, make(Binding, m.GoalSlots))
	if err := meter.Err(); err != nil {
		return nil, err
	}
	if !c.covered {
		return nil, ErrNeedsGrounding
	}
	c.findComponents()
	return c.Task, nil
}

// goesOn charges the work of one schema or rule, and reports whether to compile it.
func (c *compiler) goesOn() bool { return c.covered && c.meter.Spend(1000) == nil }

func (c *compiler) addPredicates(form *normal.Task) {
	for _, p := range c.model.Predicates {
		c.addPredicate(len(p.Parameters), p.Initial)
	}
	for _, f := range c.model.Functions {
		c.addPredicate(len(f.Parameters), f.Arguments)
	}
	c.addPredicate(2, model.Tuples{}) // equality, which is filled on first use
	for p, fluent := range normal.Fluents(c.model) {
		c.predicates[p].fluent = fluent
	}
	for i := range form.Rules {
		c.predicates[form.Rules[i].Head].derived = true
	}
}

func (c *compiler) addPredicate(arity int, initial model.Tuples) {
	p := Predicate(len(c.predicates))
	c.viewByKey[fmt.Sprint([]int{int(p)})], c.views = int(p), append(c.views, view{p, make([]*Domain, arity)})
	c.predicates = append(c.predicates, predicate{arity: arity, initial: initial})
	c.covered = c.covered && arity <= maxArity
}

func (c *compiler) equality() Predicate {
	p := Predicate(len(c.model.Predicates) + len(c.model.Functions))
	for pairs := &c.predicates[p].initial; pairs.Count < c.NumObjects(); {
		pairs.Append(Object(pairs.Count), Object(pairs.Count))
	}
	return p
}

// draft is a schema whose variables have types, and no domains yet.
type draft struct {
	*Schema
	types []model.TypeID // by slot
}

func newDraft(name string, parameters []model.Variable, slots int) *draft {
	d := &draft{Schema: &Schema{name: name, parameters: len(parameters), names: make([]string, slots)}, types: make([]model.TypeID, slots)}
	d.declare(&d.Precondition, parameters)
	return d
}

func (d *draft) declare(into *Condition, variables []model.Variable) {
	for _, v := range variables {
		d.types[v.Slot], d.names[v.Slot], into.Variables = v.Type, v.Name, append(into.Variables, v.Slot)
	}
}

// addSchema compiles an action under one alternative of its precondition.
func (c *compiler) addSchema(action *normal.Action, precondition alternative) {
	d := newDraft(action.Name, action.Parameters, action.Slots)
	c.conjoin(d, &d.Precondition, precondition)
	for i := range action.Effects {
		c.addCosts(d, &action.Effects[i])
		c.addEffect(d, &action.Effects[i])
	}
	if c.finish(d) {
		c.schemas = append(c.schemas, d.Schema)
	}
}

// finish lists the changes of a draft under their predicates, unless a variable of its precondition has no value.
func (c *compiler) finish(d *draft) (isPossible bool) {
	c.assignDomains(d)
	if slices.ContainsFunc(d.Precondition.Variables, func(slot int) bool { return len(d.domains[slot].members) == 0 }) {
		return false
	}
	c.assignViews(d.Schema, d.Precondition.Present)
	for i := range d.Effects {
		e := &d.Effects[i]
		c.assignViews(d.Schema, e.Condition.Present)
		c.assignViews(d.Schema, e.Add)
		c.assignViews(d.Schema, e.Delete)
		for j := range e.Add {
			p := &c.predicates[e.Add[j].predicate]
			p.adders = append(p.adders, Change{d.Schema, e, &e.Add[j]})
		}
		for j := range e.Delete {
			p := &c.predicates[e.Delete[j].predicate]
			p.deleters = append(p.deleters, Change{d.Schema, e, &e.Delete[j]})
		}
	}
	return true
}

// conjoin adds an alternative to a condition. A part that is no literal is left to a derived atom.
func (c *compiler) conjoin(d *draft, into *Condition, a alternative) {
	d.declare(into, a.variables)
	for _, f := range a.parts {
		switch f.Kind {
		case normal.Holds:
			c.require(into, c.patternOf(f.Atom), !f.Negated)
		case normal.Equal:
			if f.Negated {
				into.distinct = append(into.distinct, [2]Term(f.Atom.Terms))
			} else {
				c.require(into, Pattern{predicate: c.equality(), terms: f.Atom.Terms}, true)
			}
		case normal.ForAll:
			c.require(into, c.standIn(f), false)
		case normal.Or, normal.And, normal.Exists:
			c.require(into, c.standIn(f), true)
		}
	}
}

func (c *compiler) require(into *Condition, p Pattern, value bool) {
	if value {
		into.Present = append(into.Present, p)
	} else {
		into.Absent, c.predicates[p.predicate].negated = append(into.Absent, p), true
	}
}

func (c *compiler) patternOf(atom model.Atom) Pattern {
	return Pattern{predicate: atom.Predicate, terms: atom.Terms, derived: c.predicates[atom.Predicate].derived}
}

func (c *compiler) patternsOf(atoms []model.Atom) (patterns []Pattern) {
	for _, atom := range atoms {
		patterns = append(patterns, c.patternOf(atom))
	}
	return patterns
}

func (c *compiler) addEffect(d *draft, e *normal.Effect) {
	if len(d.Effects) > 0 && len(e.Add)+len(e.Delete) == 0 {
		return
	}
	for _, a := range alternatives(&e.Condition) {
		var condition Condition
		d.declare(&condition, e.Variables)
		c.conjoin(d, &condition, a)
		d.Effects = append(d.Effects, Effect{condition, c.patternsOf(e.Add), c.patternsOf(e.Delete)})
	}
}

// addCosts notes the costs that are always paid, and requires a value of each function that the effect may read.
func (c *compiler) addCosts(d *draft, e *normal.Effect) {
	if e.Always() {
		d.costs = append(d.costs, e.Costs...)
	}
	for _, cost := range e.Costs {
		if cost.Function == model.NoFunction {
			continue
		}
		hasValue := c.hasValue(cost)
		if e.Always() {
			c.require(&d.Precondition, hasValue, true)
			continue
		}
		lacksValue := normal.Formula{Kind: normal.Holds, Negated: true, Atom: model.Atom{Predicate: hasValue.predicate, Terms: cost.Terms}}
		fault := normal.Formula{Kind: normal.And, Parts: []normal.Formula{e.Condition, lacksValue}}
		c.require(&d.Precondition, c.standIn(&normal.Formula{Kind: normal.Exists, Variables: e.Variables, Parts: []normal.Formula{fault}}), false)
	}
}
