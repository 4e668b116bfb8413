package lint

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// frame holds the objects that each variable of one action, rule or goal can stand for.
type frame struct {
	*analysis
	variables []model.Variable // by slot
	values    []bitset.Set     // by slot; never changed in place
	trail     []narrowing

	// Why admit last said no: a variable whose type is empty, or else a condition.
	emptyVariable *model.Variable
	culprit       *normal.Formula
	clashes       bool // the culprit fails only together with others
}

// narrowing remembers earlier values, so that it can be undone.
type narrowing struct {
	slot   int
	values bitset.Set
}

func (a *analysis) newFrame(slots int) *frame {
	return &frame{analysis: a, variables: make([]model.Variable, slots), values: make([]bitset.Set, slots)}
}

// admit declares variables and narrows them by a condition. It reports whether that may hold.
func (f *frame) admit(variables []model.Variable, c *normal.Formula) bool {
	for i, v := range variables {
		members := f.task.Types[v.Type].Members
		if len(members) == 0 {
			f.emptyVariable = &variables[i]
			return false
		}
		f.variables[v.Slot], f.values[v.Slot] = v, f.members.Members(v.Type)
	}
	return f.narrow(c)
}

func (f *frame) narrow(c *normal.Formula) bool {
	if f.meter.Spend(8+len(f.task.Objects)/16) != nil {
		return true
	}
	switch c.Kind {
	case normal.And:
		// Static atoms go first, so that a clash is blamed on one that fails to come about.
		for _, static := range [...]bool{true, false} {
			for i := range c.Parts {
				if f.isStatic(&c.Parts[i]) == static && !f.narrow(&c.Parts[i]) {
					return false
				}
			}
		}
	case normal.Exists:
		return f.admit(c.Variables, c.Body())
	case normal.Or:
		for i := range c.Parts {
			mark := len(f.trail)
			possible := f.narrow(&c.Parts[i])
			if f.undo(mark); possible {
				return true
			}
		}
		return f.blame(c, len(f.trail) > 0)
	case normal.Holds:
		return c.Negated || f.narrowByAtom(c)
	case normal.ForAll, normal.Equal: // taken to be possible
	}
	return true
}

func (f *frame) isStatic(c *normal.Formula) bool {
	return c.Kind == normal.Holds && !f.extents[c.Atom.Predicate].added
}

func (f *frame) narrowByAtom(c *normal.Formula) bool {
	e := &f.extents[c.Atom.Predicate]
	if !e.possible {
		return f.blame(c, false)
	}
	for position, term := range c.Atom.Terms {
		allowed := e.values[position]
		if !term.IsVariable() {
			if !allowed.Has(int(term)) {
				return f.blame(c, false)
			}
			continue
		}
		slot := term.Slot()
		left := intersection(f.values[slot], allowed)
		if left.Count() == 0 {
			return f.blame(c, intersection(f.members.Members(f.variables[slot].Type), allowed).Count() > 0)
		}
		f.trail = append(f.trail, narrowing{slot, f.values[slot]})
		f.values[slot] = left
	}
	return true
}

func intersection(a, b bitset.Set) bitset.Set {
	both := slices.Clone(a)
	both.And(b)
	return both
}

func (f *frame) undo(mark int) {
	for _, n := range slices.Backward(f.trail[mark:]) {
		f.values[n.slot] = n.values
	}
	f.trail = f.trail[:mark]
}

func (f *frame) blame(c *normal.Formula, clashes bool) bool {
	f.emptyVariable, f.culprit, f.clashes = nil, c, clashes
	return false
}

func (f *frame) reason() string {
	if v := f.emptyVariable; v != nil {
		return fmt.Sprintf("no object is of type %s, as %s must be", f.task.Types[v.Type].Name, v.Name)
	}
	named := slices.DeleteFunc(slices.Clone(f.variables), func(v model.Variable) bool { return v.Name == "" })
	formula := format(f.task, f.culprit.Written(), named, len(f.variables))
	if f.clashes {
		return formula + " is never true together with the other conditions"
	}
	return formula + " is never true"
}

func format(task *model.Task, c *model.Condition, variables []model.Variable, slots int) string {
	return task.Format(c, slices.Repeat([]model.ObjectID{model.Unbound}, slots), variables...)
}

func (f *frame) fire(e *normal.Effect) {
	mark := len(f.trail)
	if f.admit(e.Variables, &e.Condition) {
		for _, atom := range e.Add {
			f.add(atom)
		}
	}
	f.undo(mark)
}

func (f *frame) add(atom model.Atom) {
	if f.meter.Spend(8+len(f.task.Objects)/16) != nil {
		return
	}
	for position, values := range f.open(atom.Predicate) {
		before := values.Count()
		if term := atom.Terms[position]; term.IsVariable() {
			values.Or(f.values[term.Slot()])
		} else {
			values.Add(int(term))
		}
		if values.Count() > before {
			f.enqueue(f.extents[atom.Predicate].readers...)
		}
	}
}
