package lint

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// Suspect reports whether a task may have a slip that is likely to matter although the task has a plan: an
// argument of the wrong type, a precondition that contradicts itself, or an atom that is used up and never
// made. Every task that is planned for pays for it, so it takes one pass and gives no details.
func Suspect(task *model.Task) bool {
	s := suspicion{task: task, members: make([]bitset.Set, len(task.Types))}
	for i := range task.Actions {
		action := &task.Actions[i]
		s.start(action.Slots, action.Parameters)
		s.condition(&action.Precondition)
		s.effect(&action.Effect)
		s.found = s.found || contradiction(task, &action.Precondition, action.Parameters, action.Slots) != ""
	}
	for i := range task.Rules {
		s.start(task.Rules[i].Slots, task.Rules[i].Parameters)
		s.condition(&task.Rules[i].Body)
	}
	s.start(task.GoalSlots, nil)
	s.condition(&task.Goal)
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
	for i := range task.Actions {
		eachEffect(&task.Actions[i].Effect, func(e *model.Effect) {
			for _, atom := range e.Add {
				supplies[atom.Predicate] = Some
			}
			for _, atom := range e.Delete {
				supplies[atom.Predicate] = max(supplies[atom.Predicate], OnlyDeleted)
			}
		})
	}
	return supplies
}

type suspicion struct {
	task    *model.Task
	members []bitset.Set   // by type; each is built when first needed
	types   []model.TypeID // by slot
	found   bool
}

func (s *suspicion) start(slots int, parameters []model.Variable) {
	s.types = slices.Grow(s.types[:0], slots)[:slots]
	s.declare(parameters)
}

func (s *suspicion) declare(variables []model.Variable) {
	for _, v := range variables {
		s.types[v.Slot] = v.Type
	}
}

func (s *suspicion) condition(c *model.Condition) {
	if s.declare(c.Variables); c.Connective == model.Holds {
		s.terms(c.Atom.Terms, s.task.Predicates[c.Atom.Predicate].Parameters)
	}
	for i := range c.Parts {
		s.condition(&c.Parts[i])
	}
}

func (s *suspicion) effect(whole *model.Effect) {
	eachEffect(whole, func(e *model.Effect) {
		s.declare(e.Variables)
		s.condition(&e.Condition)
		for _, atoms := range [...][]model.Atom{e.Add, e.Delete} {
			for _, atom := range atoms {
				s.terms(atom.Terms, s.task.Predicates[atom.Predicate].Parameters)
			}
		}
		for _, cost := range e.Costs {
			if cost.Function != model.NoFunction {
				s.terms(cost.Terms, s.task.Functions[cost.Function].Parameters)
			}
		}
	})
}

func (s *suspicion) terms(terms []model.Term, parameters []model.TypeID) {
	for i, term := range terms {
		wanted := parameters[i]
		if s.found || s.hasAll(wanted) || term.IsVariable() && s.types[term.Slot()] == wanted {
			continue
		}
		members := membersOf(s.task, s.members, wanted)
		if !term.IsVariable() {
			s.found = !members.Has(int(term))
		} else if values := s.task.Types[s.types[term.Slot()]].Members; len(values) > 0 {
			s.found = !slices.ContainsFunc(values, func(object model.ObjectID) bool { return members.Has(int(object)) })
		}
	}
}

func (s *suspicion) tuples(tuples model.Tuples, parameters []model.TypeID) {
	for position, wanted := range parameters {
		if tuples.Count == 0 || s.hasAll(wanted) {
			continue
		}
		members := membersOf(s.task, s.members, wanted)
		for i := position; i < len(tuples.Objects) && !s.found; i += len(parameters) {
			s.found = !members.Has(int(tuples.Objects[i]))
		}
	}
}

func (s *suspicion) hasAll(typ model.TypeID) bool {
	return len(s.task.Types[typ].Members) == len(s.task.Objects)
}

// membersOf returns the objects of a type, from a cache by type.
func membersOf(task *model.Task, cache []bitset.Set, typ model.TypeID) bitset.Set {
	if cache[typ] == nil {
		cache[typ] = bitset.New(len(task.Objects))
		for _, object := range task.Types[typ].Members {
			cache[typ].Add(int(object))
		}
	}
	return cache[typ]
}
