package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/datalog"
	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// A relaxation is all that can be reached in a task if deletes do no harm. Unlike grounding it lists no
// actions, and it can assume a fact, follow what comes of that, and take it all back.
type relaxation struct {
	task    *model.Task
	form    *normal.Task
	types   model.TypeIndex
	meter   *limit.Meter
	program *datalog.Program
	unaided int // the size of the program with nothing assumed

	atoms, negations []*table // by predicate
	values           []*table // by function
	tables           map[*datalog.Relation]*table

	invariants    []invariant.Invariant
	achievers     []*achiever
	costed        []*achiever   // of nothing, for the effects whose costs read a function; optional if conditional
	preconditions [][]*achiever // of nothing, by action

	missing []goal // the goals that cannot be met with nothing assumed
	prior   *prior // nil until facts are to be ranked
	queries map[*normal.Formula][]*datalog.LiveQuery
}

// An achiever is one way to one literal of an action's effect, or to the head of a rule.
type achiever struct {
	conjunction
	head        literal
	action      *normal.Action // nil for a rule
	slots       int
	conditional bool // the effect has a condition of its own
}

// newRelaxation returns nil if the work does not suffice.
func newRelaxation(meter *limit.Meter, task *model.Task) *relaxation {
	r := &relaxation{
		task: task, form: normal.Of(task), types: task.IndexTypes(), meter: meter, program: datalog.NewProgram(task, meter),
		tables: map[*datalog.Relation]*table{}, queries: map[*normal.Formula][]*datalog.LiveQuery{},
	}
	for id, p := range task.Predicates {
		atoms, negations := r.newTable(ofAtoms, id, p.Name, p.Parameters, p.Initial), r.newTable(ofNegations, id, p.Name, p.Parameters, model.Tuples{})
		if atoms.opposite, negations.opposite = negations, atoms; p.Derived {
			atoms.kind = ofDerived
		}
		r.atoms, r.negations = append(r.atoms, atoms), append(r.negations, negations)
	}
	for id, f := range task.Functions {
		r.values = append(r.values, r.newTable(ofValues, id, f.Name, f.Parameters, f.Arguments))
	}
	form := r.form
	r.invariants = invariant.Proved(meter, task)
	r.require(nil, nil, &form.Goal)
	for i := range form.Actions {
		r.addAction(&form.Actions[i])
	}
	for i := range form.Rules {
		rule := &form.Rules[i]
		r.addAchievers(r.require([]conjunction{{}}, rule.Parameters, &rule.Body), achiever{slots: rule.Slots}, literal{r.atoms[rule.Head], model.Terms(rule.Parameters)})
	}
	for _, a := range r.achievers {
		// An atom that is only ever wanted false shows which negations can be used up.
		if t := a.head.table; t.needed || t.kind == ofAtoms && t.opposite.needed {
			r.addRule(a)
		}
	}
	r.achievers = slices.DeleteFunc(r.achievers, func(a *achiever) bool { return !a.head.table.needed })
	r.assume(nil)
	r.unaided = r.program.Size()
	if r.findMissing(&form.Goal, unboundSlots(task.GoalSlots)); meter.Err() != nil {
		return nil
	}
	return r
}

func (r *relaxation) newTable(kind tableKind, id int, name string, parameters []model.TypeID, initial model.Tuples) *table {
	t := &table{
		kind: kind, id: int32(id), name: name, parameters: parameters,
		reached: r.program.NewRelation(len(parameters)), mentioned: packed.NewTable[model.ObjectID](len(parameters), len(r.task.Objects)),
	}
	for i := 0; i < initial.Count && !r.outOfWork(32); i++ {
		t.reached.Insert(initial.At(i))
	}
	t.initial, r.tables[t.reached] = t.reached.Len(), t
	return t
}

// require adds variables and a condition to some alternatives, and notes the tables that it reads.
func (r *relaxation) require(alternatives []conjunction, variables []model.Variable, condition *normal.Formula) []conjunction {
	for _, l := range r.literalsOf(condition) {
		l.table.needed = true
	}
	return r.and(extended(alternatives, conjunction{variables: variables}), condition)
}

func (r *relaxation) addAction(action *normal.Action) {
	applicable := r.require([]conjunction{{}}, action.Parameters, &action.Precondition)
	for i := range action.Effects {
		effect := &action.Effects[i]
		pattern := achiever{action: action, slots: action.Slots, conditional: !effect.Condition.IsTrue()}
		ways := r.require(applicable, effect.Variables, &effect.Condition)
		var values []literal
		for _, cost := range effect.Costs {
			if cost.Function != model.NoFunction {
				values = append(values, literal{r.values[cost.Function], cost.Terms})
			}
		}
		if values != nil {
			ways = extended(ways, conjunction{literals: values})
			for _, a := range r.instancesOf(pattern, ways) {
				a.optional, r.costed = i > 0, append(r.costed, a)
			}
		}
		if i == 0 { // without a value for its unconditional cost, no effect happens
			applicable, r.preconditions = ways, append(r.preconditions, r.instancesOf(pattern, ways))
		}
		for _, atom := range effect.Add {
			r.addAchievers(ways, pattern, literal{r.atoms[atom.Predicate], atom.Terms})
		}
		for _, atom := range effect.Delete {
			r.addAchievers(ways, pattern, literal{r.negations[atom.Predicate], atom.Terms})
		}
	}
}

// instancesOf returns a copy of an achiever for each way.
func (r *relaxation) instancesOf(pattern achiever, ways []conjunction) (copies []*achiever) {
	for _, way := range ways {
		if pattern.conjunction = way; !r.outOfWork(64 + 16*len(way.literals)) {
			copies = append(copies, new(pattern))
		}
	}
	return copies
}

func (r *relaxation) addAchievers(ways []conjunction, pattern achiever, head literal) {
	pattern.head = head
	copies, t := r.instancesOf(pattern, ways), head.table
	r.achievers, t.achievers = append(r.achievers, copies...), append(t.achievers, copies...)
}

// addRule keeps only the variables that the head or a test reads, so the instances of an action are never listed.
func (r *relaxation) addRule(a *achiever) {
	body := r.body(a.conjunction)
	if r.meter.Err() != nil {
		return
	}
	if len(body.Tests) > 0 || a.head.table.kind == ofNegations {
		body.Tests = slices.Insert(body.Tests, 0, r.test(a.head, false))
	}
	read := slices.Clone(a.head.terms)
	for _, test := range body.Tests {
		read = append(read, test.Terms...)
	}
	kept := model.Among(a.variables, read)
	body.Variables = slices.Concat(kept, slices.DeleteFunc(slices.Clone(a.variables), func(v model.Variable) bool { return slices.Contains(kept, v) }))
	projected := r.program.Project(body, len(kept))
	projected.Tests, projected.Slots = body.Tests, a.slots
	head := datalog.Atom{Relation: a.head.table.reached, Terms: a.head.terms}
	r.program.AddRule(projected, head)
	// A test can only come to pass through a new fact that it reads. So each such literal gets a rule that joins on it.
	tested, quantified := r.testedIn(a.conjunction)
	for _, l := range tested {
		triggered := projected.And(datalog.Body{Variables: model.Among(quantified, l.terms), Present: []datalog.Atom{{Relation: l.table.reached, Terms: l.terms}}})
		if triggered.Slots = a.slots; !r.outOfWork(128 * len(triggered.Present)) {
			r.program.AddRule(triggered, head)
		}
	}
}

// testedIn returns the literals that the tests of a conjunction read, and the variables that are quantified around them.
func (r *relaxation) testedIn(c conjunction) (tested []literal, quantified []model.Variable) {
	tested = slices.DeleteFunc(slices.Clone(c.literals), func(l literal) bool { return l.table.kind != ofNegations })
	for _, f := range c.others {
		tested = append(tested, r.literalsOf(f)...)
		f.Walk(func(part *normal.Formula) { quantified = append(quantified, part.Variables...) })
	}
	return tested, quantified
}

func (r *relaxation) outOfWork(work int) bool { return r.meter.Spend(work) != nil }

func (r *relaxation) setMeter(meter *limit.Meter) {
	r.meter = meter
	r.program.SetMeter(meter)
}

// within runs a stage with a budget of its own, and reports whether that sufficed.
func (r *relaxation) within(budget int64, stage func()) bool {
	outer, inner := r.meter, r.meter.Tight(budget)
	r.setMeter(inner)
	stage()
	inner.Settle()
	r.setMeter(outer)
	return inner.Err() == nil
}

func (r *relaxation) has(l literal, binding []model.ObjectID) bool {
	r.meter.Charge(4)
	return l.table.has(r.program.Instantiate(l.terms, binding))
}

func (r *relaxation) ground(l literal, binding []model.ObjectID) fact {
	return l.table.fact(r.program.Instantiate(l.terms, binding))
}

// assume adds facts, and all that comes of them.
func (r *relaxation) assume(facts []fact) {
	for _, f := range facts {
		f.table.reached.Insert(f.arguments())
	}
	r.meter.Charge(len(r.tables))
	_ = r.program.Run() // the error is the meter's
}

// undo takes back all that came after the program had the given size.
func (r *relaxation) undo(size int) {
	for r.program.Size() > size {
		r.program.Retract()
	}
}

// unify returns the binding under which an achiever's head has some arguments, or nil. One that is unbound fits any term.
func (r *relaxation) unify(a *achiever, arguments []model.ObjectID) []model.ObjectID {
	binding := unboundSlots(a.slots)
	for _, v := range a.variables {
		for i, object := range arguments {
			if a.head.terms[i] == v.Term() && object != model.Unbound && r.types.Has(v.Type, object) {
				binding[v.Slot] = object
			}
		}
	}
	for i, object := range arguments {
		if object != model.Unbound && object != a.head.terms[i].Value(binding) {
			return nil
		}
	}
	return binding
}

// complete binds the variables of a conjunction that are still unbound so that it is met, if that can be done.
func (r *relaxation) complete(c conjunction, binding []model.ObjectID) bool {
	body := r.body(c)
	body.Variables = slices.DeleteFunc(slices.Clone(c.variables), func(v model.Variable) bool { return binding[v.Slot] != model.Unbound })
	return findInstance(r.program.NewLiveQuery(body), binding)
}

// canApply reports whether some instance of an action can be applied.
func (r *relaxation) canApply(action int) bool {
	return slices.ContainsFunc(r.preconditions[action], func(a *achiever) bool { return r.complete(a.conjunction, unboundSlots(a.slots)) })
}
