package lint

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// Suspect reports whether a task may have a mistake that matters although the task has a plan: an argument of
// the wrong type, an object named like a variable, a precondition that contradicts itself, or an atom that is deleted
// and never true. Every task that is planned for pays for it, so it takes one pass and gives no details.
func Suspect(task *model.Task) bool {
	s, form := typeCheck{task: task, members: task.IndexTypes(), types: map[int]model.TypeID{}, names: map[string]bool{}}, normal.Of(task)
	for i, action := range form.Actions {
		clear(s.names)
		s.condition(action.Parameters, &action.Precondition)
		for _, e := range action.Effects {
			s.effect(&e)
		}
		s.found = s.found || Contradiction(task, i) != ""
	}
	for _, rule := range form.Rules {
		s.condition(rule.Parameters, &rule.Body)
	}
	clear(s.names)
	s.condition(nil, &form.Goal)
	for _, p := range task.Predicates {
		s.tuples(p.Initial, p.Parameters)
	}
	for _, f := range task.Functions {
		s.tuples(f.Arguments, f.Parameters)
	}
	return s.found || slices.Contains(Supplies(task), OnlyDeleted)
}

// A Supply says where the atoms of a predicate come from.
type Supply uint8

// The supplies.
const (
	None        Supply = iota
	OnlyDeleted        // there is none either, though an action deletes one
	Some               // the initial state, an effect or a rule has one
)

// Supplies returns the supply of each predicate.
func Supplies(task *model.Task) []Supply {
	supplies := make([]Supply, len(task.Predicates))
	for p, predicate := range task.Predicates {
		if predicate.Initial.Count > 0 || predicate.Derived {
			supplies[p] = Some
		}
	}
	for _, action := range normal.Of(task).Actions {
		for _, e := range action.Effects {
			for _, atom := range e.Add {
				supplies[atom.Predicate] = Some
			}
			for _, atom := range e.Delete {
				supplies[atom.Predicate] = max(supplies[atom.Predicate], OnlyDeleted)
			}
		}
	}
	return supplies
}

// typeCheck looks for an argument that cannot be of its declared type, or that may lack its "?".
type typeCheck struct {
	task    *model.Task
	members model.TypeIndex
	types   map[int]model.TypeID // by slot
	names   map[string]bool      // of the variables, without the "?"
	found   bool
}

func (s *typeCheck) declare(variables []model.Variable) {
	for _, v := range variables {
		s.types[v.Slot], s.names[v.Name[1:]] = v.Type, true
	}
}

func (s *typeCheck) condition(variables []model.Variable, condition *normal.Formula) {
	s.declare(variables)
	condition.Walk(func(f *normal.Formula) {
		if s.declare(f.Variables); f.Kind == normal.Holds {
			s.terms(f.Atom.Terms, s.task.Predicates[f.Atom.Predicate].Parameters)
		}
	})
}

func (s *typeCheck) effect(e *normal.Effect) {
	s.condition(e.Variables, &e.Condition)
	for _, atom := range slices.Concat(e.Add, e.Delete) {
		s.terms(atom.Terms, s.task.Predicates[atom.Predicate].Parameters)
	}
	for _, cost := range e.Costs {
		if cost.Function != model.NoFunction {
			s.terms(cost.Terms, s.task.Functions[cost.Function].Parameters)
		}
	}
}

func (s *typeCheck) terms(terms []model.Term, parameters []model.TypeID) {
	for i, term := range terms {
		fits := func(object model.ObjectID) bool { return s.members.Has(parameters[i], object) }
		if !term.IsVariable() {
			s.found = s.found || !fits(model.ObjectID(term)) || s.names[s.task.Objects[term]]
		} else if values := s.task.Types[s.types[term.Slot()]].Members; len(values) > 0 {
			s.found = s.found || !slices.ContainsFunc(values, fits)
		}
	}
}

func (s *typeCheck) tuples(tuples model.Tuples, parameters []model.TypeID) {
	for position, wanted := range parameters {
		for i := position; i < len(tuples.Objects) && !s.found; i += len(parameters) {
			s.found = !s.members.Has(wanted, tuples.Objects[i])
		}
	}
}
