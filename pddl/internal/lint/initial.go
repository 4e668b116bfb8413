package lint

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// initialState evaluates formulas in the initial state, by trying every object. Its answers mean nothing once
// the meter has stopped.
type initialState struct {
	task    *model.Task
	meter   *limit.Meter
	scans   int
	tables  map[model.PredicateID]*packed.Table[model.ObjectID]
	proving []model.Literal // the derived atoms whose rules are being tried; none may rest on itself
}

// holdsInitially reports whether the goal holds, or false if it takes more than a few looks at each object to tell.
func holdsInitially(meter *limit.Meter, task *model.Task, goal *normal.Formula) bool {
	budget := 1<<11 + 16*(len(task.Objects)+len(goal.Parts))
	s := initialState{task: task, meter: meter.Tight(int64(budget)), tables: map[model.PredicateID]*packed.Table[model.ObjectID]{}}
	parts, binding := goal.Conjuncts(), make([]model.ObjectID, task.GoalSlots)
	for _, plain := range [...]bool{true, false} { // a plain atom is the quickest to fail
		for i := range parts {
			if f := &parts[i]; plain == (f.Kind == normal.Holds && !task.Predicates[f.Atom.Predicate].Derived) && !s.holds(f, binding) {
				return false
			}
		}
	}
	return s.meter.Err() == nil
}

func (s *initialState) holds(f *normal.Formula, binding []model.ObjectID) bool {
	if s.meter.Spend(4) != nil {
		return false
	}
	switch f.Kind {
	case normal.And, normal.ForAll:
		return !s.anyPartIs(false, f, f.Variables, binding)
	case normal.Or, normal.Exists:
		return s.anyPartIs(true, f, f.Variables, binding)
	case normal.Equal:
		return (f.Atom.Terms[0].Value(binding) == f.Atom.Terms[1].Value(binding)) != f.Negated
	case normal.Holds:
		atom := model.Literal{Predicate: f.Atom.Predicate}
		for _, term := range f.Atom.Terms {
			atom.Arguments = append(atom.Arguments, term.Value(binding))
		}
		return (s.isListed(atom) || s.isDerived(atom)) != f.Negated
	}
	panic("a formula of no known kind")
}

// anyPartIs reports whether a part of a formula has a given value, for some values of some variables.
func (s *initialState) anyPartIs(value bool, f *normal.Formula, variables []model.Variable, binding []model.ObjectID) bool {
	if len(variables) == 0 {
		for i := range f.Parts {
			if s.holds(&f.Parts[i], binding) == value || s.meter.Err() != nil {
				return true
			}
		}
		return false
	}
	return slices.ContainsFunc(s.task.Types[variables[0].Type].Members, func(object model.ObjectID) bool {
		binding[variables[0].Slot] = object
		return s.anyPartIs(value, f, variables[1:], binding) || s.meter.Spend(1) != nil
	})
}

// isListed scans for the first few atoms, since most goals fail at one of them, and only then builds a table.
func (s *initialState) isListed(atom model.Literal) bool {
	const mostScans = 8
	initial := s.task.Predicates[atom.Predicate].Initial
	if s.scans++; s.scans <= mostScans {
		arity, rest := len(atom.Arguments), initial.Objects
		for range initial.Count {
			if slices.Equal(rest[:arity], atom.Arguments) {
				return true
			}
			rest = rest[arity:]
		}
		return false
	}
	table := s.tables[atom.Predicate]
	if table == nil {
		table = new(packed.NewTable[model.ObjectID](len(atom.Arguments), max(len(s.task.Objects), 1)))
		for i := range initial.Count {
			table.Insert(initial.At(i))
		}
		s.tables[atom.Predicate] = table
	}
	return table.Find(atom.Arguments) >= 0
}

func (s *initialState) isDerived(atom model.Literal) bool {
	rules := normal.Of(s.task).Rules
	if !s.task.Predicates[atom.Predicate].Derived || s.meter.Spend(len(rules)+len(s.proving)) != nil ||
		slices.ContainsFunc(s.proving, func(other model.Literal) bool {
			return other.Predicate == atom.Predicate && slices.Equal(other.Arguments, atom.Arguments)
		}) {
		return false
	}
	s.proving = append(s.proving, atom)
	defer func() { s.proving = s.proving[:len(s.proving)-1] }()
	return slices.ContainsFunc(rules, func(rule normal.Rule) bool {
		if rule.Head != atom.Predicate {
			return false
		}
		for i, object := range atom.Arguments {
			if _, fits := slices.BinarySearch(s.task.Types[rule.Parameters[i].Type].Members, object); !fits {
				return false
			}
		}
		return s.holds(&rule.Body, slices.Concat(atom.Arguments, make([]model.ObjectID, rule.Slots)))
	})
}
