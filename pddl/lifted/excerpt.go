package lifted

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
)

// An Excerpt is a few objects of a task, with what the state says about them. The constants of the schemas are
// always among them. Its work depends on those objects, and not on the others.
//
// Quantifiers range over these objects alone. So a step that applies in the excerpt may not apply in the state, or
// may change more there, and a plan for the excerpt must be checked.
type Excerpt struct {
	state     *State
	objects   []Object
	places    []Object // by object: its place in objects, or Unbound
	constants int
	classes   []int32   // by object: equal for those that are in the same domains, and no constants
	patterns  []Pattern // one for each predicate that matters, with a variable in each place
	template  *subtaskTemplate
	binding   Binding

	wanted    []Predicate      // the derived ones that actions want true, and whose reasons may lie outside
	explained map[Literal]bool // the derived literals whose reasons have been taken in
}

// NewExcerpt returns an excerpt of the state that holds only the constants.
func (s *State) NewExcerpt() *Excerpt {
	t := s.task
	x := &Excerpt{state: s, places: slices.Repeat([]Object{Unbound}, t.NumObjects()), classes: t.classifyObjects()}
	x.template = newSubtaskTemplate(t, func(constant Object) Object {
		x.Add(constant)
		return x.places[constant]
	})
	x.constants = len(x.objects)
	for place, constant := range x.objects {
		x.classes[constant] = int32(^place)
	}
	for _, goal := range t.goal {
		// A goal that has been reached matters only if it can be lost.
		x.template.read[goal.predicate] = x.template.read[goal.predicate] || len(t.predicates[goal.predicate].deleters) > 0
	}
	for id, p := range t.predicates {
		if x.template.read[id] && !p.derived {
			x.patterns = append(x.patterns, Pattern{predicate: Predicate(id), terms: variables(p.arity), view: id})
		}
	}
	x.wanted, x.explained = t.wantedDerived(), map[Literal]bool{}
	return x
}

func (t *Task) classifyObjects() []int32 {
	classes, count := make([]int32, t.NumObjects()), int32(0)
	for _, d := range t.domains {
		split := map[int32]int32{}
		for _, object := range d.members {
			if split[classes[object]] == 0 {
				count++
				split[classes[object]] = count
			}
			classes[object] = split[classes[object]]
		}
	}
	return classes
}

// SameKind reports whether two literals differ only in objects that fit the same variables.
func (x *Excerpt) SameKind(a, b Literal) bool {
	s := x.state
	return a.Value() == b.Value() && s.Predicate(a.Atom()) == s.Predicate(b.Atom()) &&
		slices.EqualFunc(s.Arguments(a.Atom()), s.Arguments(b.Atom()), func(p, q Object) bool { return x.classes[p] == x.classes[q] })
}

// Objects returns the objects in the order in which they came.
func (x *Excerpt) Objects() []Object { return x.objects }

// Has reports whether an object is in the excerpt.
func (x *Excerpt) Has(object Object) bool { return x.places[object] != Unbound }

// HasAll reports whether all of some objects are in the excerpt.
func (x *Excerpt) HasAll(objects []Object) bool {
	for _, object := range objects {
		if !x.Has(object) {
			return false
		}
	}
	return true
}

// Add takes in objects. It passes over Unbound.
func (x *Excerpt) Add(objects ...Object) {
	for _, object := range objects {
		if object != Unbound && !x.Has(object) {
			x.places[object], x.objects = Object(len(x.objects)), append(x.objects, object)
		}
	}
}

// Clear leaves only the constants.
func (x *Excerpt) Clear() {
	for _, object := range x.objects[x.constants:] {
		x.places[object] = Unbound
	}
	x.objects = x.objects[:x.constants]
	if len(x.explained) > 0 {
		x.explained = map[Literal]bool{}
	}
}

// AppendAtoms appends the true atoms about the excerpt's objects, other than those that nothing reads.
func (x *Excerpt) AppendAtoms(list []Atom) []Atom {
	for i := range x.patterns {
		p := &x.patterns[i]
		x.binding = x.binding[:0]
		for range p.terms {
			x.binding = append(x.binding, Unbound)
		}
		list = x.appendMatches(list, p, 0)
	}
	return list
}

// appendMatches binds the arguments from the left, until few enough atoms are left to look at each.
func (x *Excerpt) appendMatches(list []Atom, p *Pattern, bound int) []Atom {
	if bound > 0 || len(p.terms) == 0 {
		matches := x.state.Match(p, x.binding)
		if x.state.meter.Spend(atomWork*(1+min(matches.Len(), len(x.objects)))) != nil {
			return list
		}
		if matches.Len() <= max(len(x.objects), 1) {
			for matches.Next() {
				if x.HasAll(x.binding[bound:]) {
					list = append(list, matches.atom())
				}
			}
			return list
		}
	}
	for _, x.binding[bound] = range x.objects {
		list = x.appendMatches(list, p, bound+1)
	}
	x.binding[bound] = Unbound
	return list
}

// Describe returns the small task that starts from some true atoms about the excerpt's objects, and has a goal
// about them. It reuses the memory of another.
func (x *Excerpt) Describe(reused Subtask, atoms []Atom, goal []Literal) Subtask {
	code := reused[:0]
	code = append(code, int32(len(x.objects)), int32(len(atoms)))
	for _, object := range x.objects {
		code = append(code, x.classes[object])
	}
	for _, atom := range atoms {
		code = x.appendLiteral(code, atom.Literal(true))
	}
	for _, literal := range goal {
		code = x.appendLiteral(code, literal)
	}
	return code
}

func (x *Excerpt) appendLiteral(code Subtask, l Literal) Subtask {
	arguments, head := x.state.Arguments(l.Atom()), int32(x.state.Predicate(l.Atom()))
	if !l.Value() {
		head = ^head
	}
	code = append(packed.Grow(code, 1+len(arguments)), head)
	for _, object := range arguments {
		code = append(code, int32(x.places[object]))
	}
	return code
}
