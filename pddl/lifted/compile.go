package lifted

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// ErrNeedsGrounding is the error for a task that uses more of PDDL than this package covers.
var ErrNeedsGrounding = errors.New("the task can only be solved by grounding it")

// accepts is what joins on a state can decide.
const accepts = feature.Negation | feature.Equality | feature.Existential | feature.UniversalGoal |
	feature.ConditionalEffects | feature.UniversalEffects | feature.ActionCosts | feature.StateDependentCosts

const (
	// maxArity lets one word say which arguments of a pattern are bound.
	maxArity = 64
	// maxGoals bounds the expansion of universal goals.
	maxGoals = 1 << 24
)

type compiler struct {
	*Task
	meter       *limit.Meter
	domainByKey map[string]*Domain
	viewByKey   map[string]int
	covered     bool
}

// New compiles the schemas of a task. Its work does not depend on the initial state's binary and longer atoms.
func New(meter *limit.Meter, task *pddl.Task) (*Task, error) {
	m := model.Open(task)
	form := normal.Of(m)
	if !form.Features.Within(accepts) {
		return nil, ErrNeedsGrounding
	}
	c := compiler{Task: &Task{model: m, features: form.Features}, meter: meter, domainByKey: map[string]*Domain{}, viewByKey: map[string]int{}, covered: true}
	for _, p := range m.Predicates {
		c.addPredicate(len(p.Parameters), p.Initial)
	}
	for _, f := range m.Functions {
		c.addPredicate(len(f.Parameters), f.Arguments)
	}
	c.addPredicate(2, model.Tuples{}) // equality, which is filled on first use
	for p, fluent := range normal.Fluents(m) {
		c.predicates[p].fluent = fluent
	}
	for i := 0; i < len(form.Actions) && c.covered && meter.Spend(1000) == nil; i++ {
		c.addSchema(&form.Actions[i])
	}
	c.addGoal(&form.Goal, make(Binding, m.GoalSlots))
	if err := meter.Err(); err != nil {
		return nil, err
	}
	if !c.covered {
		return nil, ErrNeedsGrounding
	}
	return c.Task, nil
}

func (c *compiler) addPredicate(arity int, initial model.Tuples) {
	p := Predicate(len(c.predicates))
	c.viewByKey[fmt.Sprint([]int{int(p)})], c.views = int(p), append(c.views, view{p, make([]*Domain, arity)})
	c.predicates = append(c.predicates, predicate{arity: arity, initial: initial})
	c.covered = c.covered && arity <= maxArity
}

func (c *compiler) equality() Predicate {
	p := Predicate(len(c.predicates) - 1)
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

func (d *draft) declare(into *Condition, variables []model.Variable) {
	for _, v := range variables {
		d.types[v.Slot], d.names[v.Slot], into.Variables = v.Type, v.Name, append(into.Variables, v.Slot)
	}
}

func (c *compiler) addSchema(action *normal.Action) {
	d := &draft{Schema: &Schema{action: action, names: make([]string, action.Slots)}, types: make([]model.TypeID, action.Slots)}
	d.declare(&d.Precondition, action.Parameters)
	c.conjoin(d, &d.Precondition, &action.Precondition)
	for i := range action.Effects {
		c.addEffect(d, &action.Effects[i])
	}
	c.assignDomains(d)
	if slices.ContainsFunc(d.Precondition.Variables, func(slot int) bool { return len(d.domains[slot].members) == 0 }) {
		return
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
	c.schemas = append(c.schemas, d.Schema)
}

func (c *compiler) conjoin(d *draft, into *Condition, f *normal.Formula) {
	switch f.Kind {
	case normal.Holds:
		if f.Negated {
			into.Absent, c.predicates[f.Atom.Predicate].negated = append(into.Absent, patternOf(f.Atom)), true
		} else {
			into.Present = append(into.Present, patternOf(f.Atom))
		}
	case normal.Equal:
		if f.Negated {
			into.distinct = append(into.distinct, [2]Term(f.Atom.Terms))
		} else {
			into.Present = append(into.Present, Pattern{predicate: c.equality(), terms: f.Atom.Terms})
		}
	case normal.And, normal.Exists:
		d.declare(into, f.Variables)
		for i := range f.Parts {
			c.conjoin(d, into, &f.Parts[i])
		}
	case normal.Or, normal.ForAll:
		c.covered = false
	}
}

func patternOf(atom model.Atom) Pattern { return Pattern{predicate: atom.Predicate, terms: atom.Terms} }

func patternsOf(atoms []model.Atom) (patterns []Pattern) {
	for _, atom := range atoms {
		patterns = append(patterns, patternOf(atom))
	}
	return patterns
}

func (c *compiler) addEffect(d *draft, e *normal.Effect) {
	var condition Condition
	d.declare(&condition, e.Variables)
	c.conjoin(d, &condition, &e.Condition)
	if e.Always() {
		d.costs = append(d.costs, e.Costs...)
	}
	for _, cost := range e.Costs {
		if cost.Function != model.NoFunction {
			d.Precondition.Present = append(d.Precondition.Present, c.hasValue(cost))
		}
	}
	if len(d.Effects) == 0 || len(e.Add)+len(e.Delete) > 0 {
		d.Effects = append(d.Effects, Effect{condition, patternsOf(e.Add), patternsOf(e.Delete)})
	}
}

// assignDomains takes unary static preconditions for the types that they are in untyped domains.
func (c *compiler) assignDomains(d *draft) {
	properties := make([][]Predicate, len(d.types))
	d.Precondition.Present = slices.DeleteFunc(d.Precondition.Present, func(p Pattern) bool {
		isType := len(p.terms) == 1 && p.terms[0].IsVariable() && c.IsStatic(p.predicate)
		if isType {
			properties[p.terms[0].Slot()] = append(properties[p.terms[0].Slot()], p.predicate)
		}
		return isType
	})
	for slot, typ := range d.types {
		slices.Sort(properties[slot])
		d.domains = append(d.domains, c.domainOf(typ, slices.Compact(properties[slot])))
	}
}

func (c *compiler) domainOf(typ model.TypeID, properties []Predicate) *Domain {
	key := fmt.Sprint(typ, properties)
	if known := c.domainByKey[key]; known != nil {
		return known
	}
	d := &Domain{members: c.model.Types[typ].Members, number: len(c.domains)}
	for _, p := range properties {
		holds := c.setOf(c.predicates[p].initial.Objects)
		d.members = slices.DeleteFunc(slices.Clone(d.members), func(o Object) bool { return !holds.Has(int(o)) })
	}
	d.has = c.setOf(d.members)
	c.domains, c.domainByKey[key] = append(c.domains, d), d
	return d
}

func (c *compiler) setOf(objects []Object) bitset.Set {
	set := bitset.New(c.NumObjects())
	for _, o := range objects {
		set.Add(int(o))
	}
	c.meter.Charge(len(objects) + len(set))
	return set
}

func (c *compiler) assignViews(s *Schema, patterns []Pattern) {
	for i := range patterns {
		p := &patterns[i]
		v, key := view{p.predicate, make([]*Domain, len(p.terms))}, []int{int(p.predicate)}
		for position, term := range p.terms {
			if term.IsVariable() && len(s.domains[term.Slot()].members) < c.NumObjects() {
				v.domains[position] = s.domains[term.Slot()]
				key = append(key, position, v.domains[position].number)
			}
		}
		var known bool
		if p.view, known = c.viewByKey[fmt.Sprint(key)]; !known {
			p.view, c.viewByKey[fmt.Sprint(key)] = len(c.views), len(c.views)
			c.views = append(c.views, v)
		}
	}
}

func (c *compiler) addGoal(f *normal.Formula, binding Binding) {
	if !c.covered || c.meter.Spend(8) != nil {
		return
	}
	switch f.Kind {
	case normal.Holds:
		c.addGoalLiteral(patternOf(f.Atom), f.Negated, binding)
	case normal.Equal:
		c.addGoalLiteral(Pattern{predicate: c.equality(), terms: f.Atom.Terms}, f.Negated, binding)
	case normal.And:
		for i := range f.Parts {
			c.addGoal(&f.Parts[i], binding)
		}
	case normal.ForAll:
		c.expandGoal(f.Variables, f.Body(), binding)
	case normal.Or, normal.Exists:
		c.covered = false
	}
}

func (c *compiler) addGoalLiteral(pattern Pattern, negated bool, binding Binding) {
	arguments, _ := pattern.AppendArguments(make([]Object, 0, len(pattern.terms)), binding)
	c.goal = append(packed.Grow(c.goal, 1), goalLiteral{pattern.predicate, arguments, negated})
	c.predicates[pattern.predicate].negated = c.predicates[pattern.predicate].negated || negated
	c.covered = len(c.goal) < maxGoals
}

func (c *compiler) expandGoal(variables []model.Variable, body *normal.Formula, binding Binding) {
	if len(variables) == 0 {
		c.addGoal(body, binding)
		return
	}
	for _, binding[variables[0].Slot] = range c.model.Types[variables[0].Type].Members {
		if c.expandGoal(variables[1:], body, binding); !c.covered || c.meter.Spend(1) != nil {
			return
		}
	}
}
