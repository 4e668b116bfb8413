package ground

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/xslices"
	"github.com/cairn-planner/cairn/pddl/internal/datalog"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// lifted is a task before instantiation, with the atoms and instances that are reachable when
// deletes are ignored. Conditions that a join cannot express count as true, so these are supersets.
type lifted struct {
	model   *model.Task
	meter   *limit.Meter
	program *datalog.Program

	predicates []predicate
	identity   *datalog.Relation // pairs each object with itself; made on first use
	schemas    []schema
	rules      []ruleSchema
	goal       formula
}

type predicate struct {
	atoms   *datalog.Relation // the initial ones come first
	initial int
	fluent  bool // an effect or a rule can change it
	negated bool // some condition reads it negatively
}

// maxAlternatives bounds how far a condition is multiplied out into rule bodies.
const maxAlternatives = 32

func newLifted(task *model.Task, meter *limit.Meter) (*lifted, error) {
	form := normal.Of(task)
	l := &lifted{model: task, meter: meter, program: datalog.NewProgram(task, meter), goal: newFormula(&form.Goal)}
	l.predicates = make([]predicate, len(task.Predicates))
	for id, fluent := range normal.Fluents(task) {
		declared := &task.Predicates[id]
		atoms := l.program.NewRelation(len(declared.Parameters))
		for i := range declared.Initial.Count {
			atoms.Insert(declared.Initial.At(i))
		}
		l.predicates[id] = predicate{atoms: atoms, initial: atoms.Len(), fluent: fluent}
	}
	l.schemas = make([]schema, len(form.Actions))
	for i := range form.Actions {
		l.schemas[i] = newSchema(&form.Actions[i])
	}
	for i := range form.Rules {
		l.rules = append(l.rules, ruleSchema{Rule: &form.Rules[i], body: newFormula(&form.Rules[i].Body)})
	}
	l.eachCondition(func(f *formula, _ int) { l.noteNegations(f) })
	for i := range l.schemas {
		l.addActionRules(&l.schemas[i])
	}
	for i := range l.rules {
		r := &l.rules[i]
		r.instances = l.addInstanceRules(r.Parameters, &r.body, []model.Atom{{Predicate: r.Head, Terms: model.Terms(r.Parameters)}})
	}
	l.narrowQuantifiers()
	return l, l.program.Run()
}

func (l *lifted) noteNegations(f *formula) {
	if f.kind == literal && f.negated {
		l.predicates[f.atom.Predicate].negated = true
	}
	for i := range f.parts {
		l.noteNegations(&f.parts[i])
	}
}

func (l *lifted) addActionRules(s *schema) {
	s.instances = l.addInstanceRules(s.Parameters, &s.precondition, s.effects[0].Add)
	for i := range s.effects[1:] {
		effect := &s.effects[1+i]
		if len(effect.Add) == 0 {
			continue
		}
		applied := datalog.Body{
			Variables: slices.Concat(s.Parameters, effect.variables),
			Present:   []datalog.Atom{{Relation: s.instances, Terms: model.Terms(s.Parameters)}},
		}
		for _, body := range l.relax(&effect.condition) {
			l.program.AddRule(l.program.Project(applied.And(body), len(applied.Variables)), xslices.Map(effect.Add, l.atomOf)...)
		}
	}
}

// addInstanceRules returns the relation of the bindings under which a condition can hold, and makes
// atoms follow from each.
func (l *lifted) addInstanceRules(parameters []model.Variable, condition *formula, follow []model.Atom) *datalog.Relation {
	instances := l.program.NewRelation(len(parameters))
	bodies := l.relax(condition)
	for i := range bodies {
		bodies[i] = l.program.Project(datalog.Body{Variables: parameters}.And(bodies[i]), len(parameters))
	}
	instances.Unique = len(bodies) == 1 && len(bodies[0].Variables) == len(parameters)
	heads := append(xslices.Map(follow, l.atomOf), datalog.Atom{Relation: instances, Terms: model.Terms(parameters)})
	for _, body := range bodies {
		l.program.AddRule(body, heads...)
	}
	return instances
}

// relax returns alternatives of which one holds whenever f can.
func (l *lifted) relax(f *formula) []datalog.Body {
	switch f.kind {
	case literal, equality:
		return l.relaxAll([]formula{*f})
	case conjunction:
		if !f.isQuantifier() {
			return l.relaxAll(f.parts)
		}
	case disjunction:
		var alternatives []datalog.Body
		for i := 0; i < len(f.parts) && len(alternatives) <= maxAlternatives; i++ {
			alternatives = append(alternatives, l.relax(&f.parts[i])...)
		}
		isTrue := func(b datalog.Body) bool { return len(b.Present)+len(b.Absent)+len(b.Distinct) == 0 }
		if len(alternatives) <= maxAlternatives && !slices.ContainsFunc(alternatives, isTrue) {
			return product([]datalog.Body{{Variables: f.variables}}, alternatives)
		}
	}
	return []datalog.Body{{}}
}

// relaxAll is relax for a conjunction. It skips the parts that would give too many alternatives.
func (l *lifted) relaxAll(parts []formula) []datalog.Body {
	bodies := []datalog.Body{{}}
	for i := range parts {
		l.require(&bodies[0], &parts[i], parts[i].negated)
	}
	for i := range parts {
		if parts[i].kind != disjunction {
			continue
		}
		if choices := l.relax(&parts[i]); len(bodies)*len(choices) <= maxAlternatives {
			bodies = product(bodies, choices)
		}
	}
	return bodies
}

// product multiplies out the conjunction of two disjunctions.
func product(these, those []datalog.Body) (both []datalog.Body) {
	for _, this := range these {
		for _, that := range those {
			both = append(both, this.And(that))
		}
	}
	return both
}

// require adds a literal or an equality to a body, with the given sign, if a join can express it.
func (l *lifted) require(body *datalog.Body, f *formula, negated bool) {
	switch f.kind {
	case equality:
		if negated {
			body.Distinct = append(body.Distinct, [2]model.Term(f.atom.Terms))
		} else {
			body.Present = append(body.Present, datalog.Atom{Relation: l.identityRelation(), Terms: f.atom.Terms})
		}
	case literal:
		if !negated {
			body.Present = append(body.Present, l.atomOf(f.atom))
		} else if !l.predicates[f.atom.Predicate].fluent {
			body.Absent = append(body.Absent, l.atomOf(f.atom))
		}
	case conjunction, disjunction:
	}
}

func (l *lifted) identityRelation() *datalog.Relation {
	if l.identity == nil {
		l.identity = l.program.NewRelation(2)
		for object := range model.ObjectID(len(l.model.Objects)) {
			l.identity.Push([]model.ObjectID{object, object})
		}
	}
	return l.identity
}

func (l *lifted) atomOf(atom model.Atom) datalog.Atom {
	return datalog.Atom{Relation: l.predicates[atom.Predicate].atoms, Terms: atom.Terms}
}
